#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/pel_place.hpp>
#include <pelpipe/orderers/detail/dither/level_order.hpp>
#include <pelpipe/orderers/tile_layout.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// A place in a reordered tile: the pel that goes there.
struct tile_cell {
    pel_place source;
    std::uint32_t rank = 0;
};

/// A layout applied to a matrix. The cells go row after row.
struct tile_view {
    extent size;
    std::span<const tile_cell> cells;
};

template <tile_layout Layout>
constexpr extent tile_size(extent block) noexcept {
    const extent blocks = Layout::blocks(block);
    return {blocks.width * block.width, blocks.height * block.height};
}

/// Fills `cells` from a matrix whose cells are listed in `by_level`. False if the layout names a
/// pel that the tile does not have.
template <tile_layout Layout>
constexpr bool lay_out(extent block, std::span<const std::uint32_t> by_level,
                       std::span<tile_cell> cells) noexcept {
    const extent blocks = Layout::blocks(block);
    const std::size_t width = blocks.width * block.width;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const block_pel pel = Layout::pel_at(i % width, i / width, block);
        if (pel.block_x >= blocks.width || pel.block_y >= blocks.height ||
            pel.rank >= by_level.size()) {
            return false;
        }
        const std::size_t cell = by_level[pel.rank];
        cells[i] = {
            {static_cast<std::uint32_t>((pel.block_x * block.width) + (cell % block.width)),
             static_cast<std::uint32_t>((pel.block_y * block.height) + (cell / block.width))},
            static_cast<std::uint32_t>(pel.rank)};
    }
    return true;
}

/// A tile laid out at compile time, and whether it takes each pel exactly once.
template <tile_layout Layout, auto Matrix>
struct fixed_tile {
    static constexpr extent size = tile_size<Layout>(Matrix.size());

    std::array<tile_cell, size.width * size.height> cells{};
    bool is_permutation = !size.empty();

    constexpr fixed_tile() noexcept {
        std::array<std::uint32_t, Matrix.levels().size()> by_level{};
        list_by_level(by_level, Matrix.levels());
        is_permutation = is_permutation && lay_out<Layout>(Matrix.size(), by_level, cells);
        std::array<bool, size.width * size.height> taken{};
        for (const tile_cell& cell : cells) {
            bool& seen = taken[(cell.source.y * size.width) + cell.source.x];
            is_permutation = is_permutation && !seen;
            seen = true;
        }
    }
};

template <tile_layout Layout, auto Matrix>
inline constexpr fixed_tile<Layout, Matrix> tile_of{};

/// Whether like thresholds lie more along the tile's lines than along its columns.
inline bool lies_in_lines(tile_view tile) noexcept {
    const auto gap = [tile](std::size_t i, std::size_t j) -> std::uint64_t {
        const std::uint32_t a = tile.cells[i].rank;
        const std::uint32_t b = tile.cells[j].rank;
        return a > b ? a - b : b - a;
    };
    std::uint64_t across = 0;
    std::uint64_t down = 0;
    for (std::size_t row = tile.size.width; row < tile.cells.size(); row += tile.size.width) {
        for (std::size_t i = row + 1; i < row + tile.size.width; ++i) {
            across += gap(i, i - 1);
            down += gap(i, i - tile.size.width);
        }
    }
    return across <= down;
}

/// The tile for the top left `part` of a tile, where the picture's edge cuts it. The pels that
/// exist keep their order and close up, line by line or column by column as like thresholds lie.
template <compiled = compiled::on_use>
std::vector<tile_cell> cut_tile(tile_view tile, extent part) {
    if (part == tile.size) {
        return {tile.cells.begin(), tile.cells.end()};
    }
    const bool by_lines = lies_in_lines(tile);
    // The index of the nth place in that order.
    const auto nth = [by_lines](extent size, std::size_t n) {
        return by_lines ? n : (n % size.height * size.width) + (n / size.height);
    };
    std::vector<tile_cell> cells(part.width * part.height);
    for (std::size_t n = 0, placed = 0; placed < cells.size(); ++n) {
        const tile_cell& cell = tile.cells[nth(tile.size, n)];
        if (cell.source.x < part.width && cell.source.y < part.height) {
            cells[nth(part, placed++)] = cell;
        }
    }
    return cells;
}

} // namespace pelpipe::detail
