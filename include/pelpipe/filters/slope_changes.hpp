#pragma once

#include <pelpipe/filters/knot_detector.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

namespace pelpipe {

/// Julesz's edge points. Each difference of neighbours counts as rising, level or falling, once by
/// the threshold `Small` and once by `Large`; there is a knot wherever either class changes. Where
/// a line then strays more than `Drift` from the samples, its worst pel becomes a knot too.
template <int Small, int Large, int Drift>
struct slope_changes {
    static void find_knots(std::span<const std::uint8_t> row, std::size_t longest,
                           std::vector<std::size_t>& knots) {
        int before = row.size() > 1 ? slope_class(row[1] - row[0]) : 0;
        for (std::size_t x = 1; x < row.size(); ++x) {
            const bool last = x + 1 == row.size();
            const int after = last ? before : slope_class(row[x + 1] - row[x]);
            if (last || after != before || x - knots.back() == longest) {
                add_knots_to(row, x, knots);
            }
            before = after;
        }
    }

private:
    static constexpr int slope_class(int rise) noexcept {
        return int{rise > Small} + int{rise > Large} - int{rise < -Small} - int{rise < -Large};
    }

    /// Adds the knots that the way to `end` needs, and `end`.
    static void add_knots_to(std::span<const std::uint8_t> row, std::size_t end,
                             std::vector<std::size_t>& knots) {
        const std::size_t first = knots.back();
        const auto length = static_cast<int>(end - first);
        std::size_t worst = end;
        // Distances from the line are multiplied by its length, which keeps them whole.
        int largest = Drift * length;
        int line = row[first] * length;
        for (std::size_t x = first + 1; length > 2 && x < end; ++x) {
            line += row[end] - row[first];
            if (const int off = std::abs((row[x] * length) - line); off > largest) {
                largest = off;
                worst = x;
            }
        }
        if (worst == end) {
            knots.push_back(end);
        } else {
            add_knots_to(row, worst, knots);
            add_knots_to(row, end, knots);
        }
    }
};

} // namespace pelpipe
