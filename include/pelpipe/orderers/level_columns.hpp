#pragma once

#include <pelpipe/orderers/tile_layout.hpp>

#include <cstddef>

namespace pelpipe {

/// A layout for run-length codes: each block becomes a column `Width` pels wide whose levels rise
/// line by line, so that a line holds like thresholds. Every second column is mirrored. The blocks
/// are taken down the tile's left half and up its right. `Width` divides the matrix's width.
template <std::size_t Width>
    requires(Width > 0)
struct level_columns {
    static constexpr extent blocks(extent block) noexcept { return {2, block.width / Width}; }

    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) noexcept {
        const std::size_t down = blocks(block).height;
        const std::size_t turn = x / Width;
        const std::size_t step = turn % 2 == 0 ? x % Width : Width - 1 - (x % Width);
        return {.block_x = turn / down,
                .block_y = turn < down ? turn : (2 * down) - 1 - turn,
                .rank = (y * Width) + step};
    }
};

} // namespace pelpipe
