#pragma once

#include <pelpipe/orderers/tile_layout.hpp>

#include <cstddef>

namespace pelpipe {

/// A layout for two-dimensional codes: each block becomes a strip `Height` lines high. The strips
/// go down the tile's left half with rising levels and up its right with falling ones, so that a
/// flat gray becomes one upright black bar. `Height` divides the matrix's height.
template <std::size_t Height>
    requires(Height > 0)
struct level_strips {
    static constexpr extent blocks(extent block) noexcept {
        return {2 * (block.height / Height), 1};
    }

    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) noexcept {
        const std::size_t pels = block.width * block.height;
        const std::size_t length = pels / Height;
        const std::size_t strip = y / Height;
        const std::size_t line = strip % 2 == 0 ? y % Height : Height - 1 - (y % Height);
        const std::size_t step = ((x % length) * Height) + line;
        if (x < length) {
            return {.block_x = strip, .rank = step};
        }
        return {.block_x = blocks(block).width - 1 - strip, .rank = pels - 1 - step};
    }
};

} // namespace pelpipe
