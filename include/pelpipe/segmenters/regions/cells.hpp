#pragma once

#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

/// A page as a grid of small square cells.
namespace pelpipe::detail::regions {

inline constexpr std::size_t cell_side = 8;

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

/// Calls `found` with each connected group of the places that are `eligible`, in which
/// neighbours are connected if they are `alike`.
template <std::predicate<place> Eligible, std::predicate<place, place> Alike,
          std::invocable<const std::vector<place>&> Found>
void for_each_group(extent grid, Eligible eligible, Alike alike, Found found) {
    plane<std::uint8_t> open{grid};
    for_each_place(grid, [&](place at) { open(at.x, at.y) = eligible(at) ? 1 : 0; });
    std::vector<place> group;
    for_each_place(grid, [&](place start) {
        if (open(start.x, start.y) == 0) {
            return;
        }
        open(start.x, start.y) = 0;
        group.assign(1, start);
        for (std::size_t done = 0; done < group.size(); ++done) {
            const place at = group[done];
            for_each_around(grid, at, [&](place near) {
                if (open(near.x, near.y) != 0 && alike(at, near)) {
                    open(near.x, near.y) = 0;
                    group.push_back(near);
                }
            });
        }
        found(group);
    });
}

struct cell {
    std::uint8_t pels = 0;
    std::uint8_t darkest = 255;
    std::uint8_t lightest = 0;
    std::uint8_t at_darkest = 0;  ///< The pels that have that tone.
    std::uint8_t at_lightest = 0; ///< Likewise.
    std::uint8_t mean = 0;
    std::uint8_t deviation = 0; ///< The mean distance from the mean.

    [[nodiscard]] bool two_tones_at_most() const noexcept {
        return at_darkest + at_lightest >= pels;
    }
};

inline cell describe(gray_view pels) noexcept {
    int darkest = 255;
    int lightest = 0;
    int sum = 0;
    for_each_place(pels.size(), [&](place at) {
        const int tone = pels(at.x, at.y);
        darkest = std::min(darkest, tone);
        lightest = std::max(lightest, tone);
        sum += tone;
    });
    const int count = std::max(static_cast<int>(pels.size().area()), 1);
    const int mean = (sum + (count / 2)) / count;
    int at_darkest = darkest == lightest ? count : 0;
    int at_lightest = at_darkest;
    int distance = 0;
    for_each_place(darkest == lightest ? extent{} : pels.size(), [&](place at) {
        const int tone = pels(at.x, at.y);
        at_darkest += tone == darkest ? 1 : 0;
        at_lightest += tone == lightest ? 1 : 0;
        distance += std::max(tone - mean, mean - tone);
    });
    const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
    return {byte(count),
            byte(darkest),
            byte(lightest),
            byte(at_darkest),
            byte(at_lightest),
            byte(mean),
            byte((distance + (count / 2)) / count)};
}

inline plane<cell> describe_cells(gray_view page) {
    plane<cell> cells{
        {(page.width() + cell_side - 1) / cell_side, (page.height() + cell_side - 1) / cell_side}};
    for_each_place(cells.size(),
                   [&](place at) { cells(at.x, at.y) = describe(pels_of(page, at)); });
    return cells;
}

} // namespace pelpipe::detail::regions
