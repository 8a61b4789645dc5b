#pragma once

#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <span>
#include <vector>

/// A page as a grid of small square cells, each summed up by a few statistics of its tones.
namespace pelpipe::detail::regions {

/// A row of a cell is one byte of a two-level page.
inline constexpr std::size_t cell_side = 8;

/// Of a cell in the grid, or of a pel in a view.
struct place {
    std::size_t x = 0;
    std::size_t y = 0;
};

/// The pels of a cell. Those at the right and the bottom of the page may be cut short.
inline gray_view pels_of(gray_view page, place at) noexcept {
    const std::size_t x = at.x * cell_side;
    const std::size_t y = at.y * cell_side;
    return page.crop(
        x, y, {std::min(cell_side, page.width() - x), std::min(cell_side, page.height() - y)});
}

template <std::invocable<place> Visit>
void for_each_place(extent grid, Visit visit) {
    for (std::size_t y = 0; y < grid.height; ++y) {
        for (std::size_t x = 0; x < grid.width; ++x) {
            visit(place{x, y});
        }
    }
}

/// Visits a place and those of the eight around it that the grid has.
template <std::invocable<place> Visit>
void for_each_around(extent grid, place at, Visit visit) {
    for (std::size_t y = at.y == 0 ? 0 : at.y - 1; y < std::min(at.y + 2, grid.height); ++y) {
        for (std::size_t x = at.x == 0 ? 0 : at.x - 1; x < std::min(at.x + 2, grid.width); ++x) {
            visit(place{x, y});
        }
    }
}

template <std::predicate<place> Test>
bool all_around(extent grid, place at, Test test) {
    bool all = true;
    for_each_around(grid, at, [&](place near) { all = all && test(near); });
    return all;
}

/// Calls `found` with each 8-connected component of the places that are `eligible`, in which
/// neighbours are connected if they are `alike`. A component is its own queue for the flood fill.
template <std::predicate<place> Eligible, std::predicate<place, place> Alike,
          std::invocable<const std::vector<place>&> Found>
void for_each_component(extent grid, Eligible eligible, Alike alike, Found found) {
    plane<std::uint8_t> unvisited{grid};
    for_each_place(grid, [&](place at) { unvisited(at.x, at.y) = eligible(at) ? 1 : 0; });
    std::vector<place> component;
    for_each_place(grid, [&](place start) {
        if (unvisited(start.x, start.y) == 0) {
            return;
        }
        unvisited(start.x, start.y) = 0;
        component.assign(1, start);
        for (std::size_t done = 0; done < component.size(); ++done) {
            const place at = component[done];
            for_each_around(grid, at, [&](place near) {
                if (unvisited(near.x, near.y) != 0 && alike(at, near)) {
                    unvisited(near.x, near.y) = 0;
                    component.push_back(near);
                }
            });
        }
        found(component);
    });
}

struct cell {
    std::uint8_t pels = 0; ///< How many it has.
    std::uint8_t darkest = 255;
    std::uint8_t lightest = 0;
    std::uint8_t at_darkest = 0;  ///< The pels that have that tone.
    std::uint8_t at_lightest = 0; ///< Likewise.
    std::uint8_t mean = 0;
    std::uint8_t deviation = 0; ///< The mean absolute deviation.

    [[nodiscard]] bool two_tones_at_most() const noexcept {
        return at_darkest + at_lightest >= pels;
    }
};

/// With the count fixed, compilers turn these loops into vector code.
template <std::size_t Count>
cell describe(std::span<const std::uint8_t, Count> tones) noexcept {
    cell found{.pels = static_cast<std::uint8_t>(tones.size())};
    std::uint8_t darkest = 255;
    std::uint8_t lightest = 0;
    std::uint16_t sum = 0;
    for (const std::uint8_t tone : tones) {
        darkest = tone < darkest ? tone : darkest;
        lightest = tone > lightest ? tone : lightest;
        sum = static_cast<std::uint16_t>(sum + tone);
    }
    const int count = std::max<int>(found.pels, 1);
    found.darkest = darkest;
    found.lightest = lightest;
    found.mean = static_cast<std::uint8_t>((sum + (count / 2)) / count);
    int distance = 0;
    for (const std::uint8_t tone : tones) {
        found.at_darkest = static_cast<std::uint8_t>(found.at_darkest + (tone == darkest ? 1 : 0));
        found.at_lightest =
            static_cast<std::uint8_t>(found.at_lightest + (tone == lightest ? 1 : 0));
        distance += std::abs(tone - found.mean);
    }
    found.deviation = static_cast<std::uint8_t>((distance + (count / 2)) / count);
    return found;
}

/// `pels` are those of one cell, or fewer.
inline cell describe(gray_view pels) noexcept {
    std::array<std::uint8_t, cell_side * cell_side> tones;
    if (pels.size() == extent{cell_side, cell_side}) {
        for (std::size_t y = 0; y < cell_side; ++y) {
            std::memcpy(&tones[y * cell_side], pels.row(y).data(), cell_side);
        }
        return describe(std::span<const std::uint8_t, cell_side * cell_side>{tones});
    }
    std::size_t count = 0;
    for_each_place(pels.size(), [&](place at) { tones[count++] = pels(at.x, at.y); });
    return describe(std::span<const std::uint8_t>{tones.data(), count});
}

inline plane<cell> describe_cells(gray_view page) {
    plane<cell> cells{
        {(page.width() + cell_side - 1) / cell_side, (page.height() + cell_side - 1) / cell_side}};
    for_each_place(cells.size(),
                   [&](place at) { cells(at.x, at.y) = describe(pels_of(page, at)); });
    return cells;
}

} // namespace pelpipe::detail::regions
