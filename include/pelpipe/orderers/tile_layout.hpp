#pragma once

#include <pelpipe/core/extent.hpp>

#include <concepts>
#include <cstddef>

namespace pelpipe {

/// A pel of a tile before reordering. A block is the area that the dither matrix covers once.
struct block_pel {
    std::size_t block_x = 0; ///< Counted in blocks from the tile's left.
    std::size_t block_y = 0; ///< Counted in blocks from the tile's top.
    std::size_t rank = 0;    ///< 0 for the block's pel of lowest threshold, then 1, 2, ...
};

/// A local reordering, stated for any matrix of size `block`. `blocks` says how many blocks across
/// and down make a tile, and `pel_at` which pel goes to (x, y) of the tile. Both are constexpr.
template <class Layout>
concept tile_layout = requires(std::size_t x, std::size_t y, extent block) {
    { Layout::blocks(block) } -> std::same_as<extent>;
    { Layout::pel_at(x, y, block) } -> std::same_as<block_pel>;
};

} // namespace pelpipe
