#pragma once

#include <pelpipe/core/detail/heap_sort.hpp>

#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// Sorts cells of a matrix by rising level. Equal levels go row by row.
constexpr void sort_by_level(std::span<std::uint32_t> cells,
                             std::span<const std::uint16_t> levels) noexcept {
    heap_sort(cells, [levels](std::uint32_t a, std::uint32_t b) {
        return levels[a] != levels[b] ? levels[a] < levels[b] : a < b;
    });
}

/// Fills `cells` with all the cells of a matrix, by rising level.
constexpr void list_by_level(std::span<std::uint32_t> cells,
                             std::span<const std::uint16_t> levels) noexcept {
    for (std::uint32_t i = 0; i < cells.size(); ++i) {
        cells[i] = i;
    }
    sort_by_level(cells, levels);
}

} // namespace pelpipe::detail
