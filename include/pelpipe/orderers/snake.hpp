#pragma once

#include <pelpipe/orderers/tile_layout.hpp>

#include <cstddef>

namespace pelpipe {

/// `Layout` with every second band of tiles upside down, so that the lines which meet where two
/// bands do come from neighbouring blocks.
template <tile_layout Layout>
struct snake {
    static constexpr extent blocks(extent block) noexcept {
        return {Layout::blocks(block).width, 2 * Layout::blocks(block).height};
    }

    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) noexcept {
        const std::size_t down = Layout::blocks(block).height;
        const std::size_t lines = down * block.height;
        block_pel pel = Layout::pel_at(x, y < lines ? y : (2 * lines) - 1 - y, block);
        pel.block_y += y < lines ? 0 : down;
        return pel;
    }
};

} // namespace pelpipe
