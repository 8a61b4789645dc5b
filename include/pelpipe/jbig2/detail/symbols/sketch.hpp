#pragma once

#include <pelpipe/jbig2/detail/symbols/shape.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

namespace pelpipe::detail::jb2 {

/// A blurred gray picture of a shape, 8 cells each way. The grid is centred on the centroid and
/// scaled to the spread of the pels, both of which a scanner's noise hardly moves.
class sketch {
public:
    explicit sketch(const shape& pels) {
        const frame box = pels.box();
        const auto across = [&](int x) { return static_cast<std::size_t>(x - box.left); };
        const auto down = [&](int y) { return static_cast<std::size_t>(y - box.top); };
        std::vector<black_run> runs;
        runs.reserve(2 * down(box.bottom));
        std::vector<int> columns(across(box.right) + 1);
        std::vector<int> rows(down(box.bottom));
        pels.each_run([&](black_run run) {
            runs.push_back(run);
            ++columns[across(run.left)];
            --columns[across(run.right)];
            rows[down(run.y)] += run.right - run.left;
        });
        columns.pop_back();
        for (std::size_t x = 1; x < columns.size(); ++x) {
            columns[x] += columns[x - 1];
        }
        const int cell_width = to_grid(columns, (box.left * shape::subpels) - pels.centroid().dx);
        const int cell_height = to_grid(rows, (box.top * shape::subpels) - pels.centroid().dy);

        // Each pel is shared among the four cells around it.
        const std::vector<cell_row> before = shares_before(columns);
        std::array<cell_row, side> ink{};
        for (const black_run run : runs) {
            const int place = rows[down(run.y)];
            const auto upper = static_cast<std::size_t>(place / steps);
            const int lower = place % steps;
            cell_row shares = before[across(run.right)];
            for (std::size_t i = 0; i < side; ++i) {
                shares[i] -= before[across(run.left)][i];
            }
            for (std::size_t i = 0; i < side; ++i) {
                ink[upper][i] += shares[i] * (steps - lower);
                ink[upper + 1][i] += shares[i] * lower;
            }
        }
        constexpr int solid_black = 200; // The outer cells also get what lies beyond them.
        const int solid_ink =
            cell_width * cell_height * (steps / shape::subpels) * (steps / shape::subpels);
        const std::int64_t scale = (std::int64_t{solid_black} << 24) / solid_ink;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const std::int64_t gray = (ink[i / side][i % side] * scale) >> 24;
            cells_[i] = static_cast<std::uint8_t>(std::min<std::int64_t>(gray, 255));
        }
    }

    [[nodiscard]] int distance(const sketch& other) const noexcept {
        int sum = 0;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            sum += std::abs(cells_[i] - other.cells_[i]);
        }
        return sum;
    }

private:
    static constexpr int side = 8;
    static constexpr int steps = 32; ///< From one cell's middle to the next.

    using cell_row = std::array<int, side>;

    /// For each column and for the end, what a black row gives its cells from the columns before.
    /// `places` are those of the columns in the grid.
    static std::vector<cell_row> shares_before(const std::vector<int>& places) {
        std::vector<cell_row> sums(places.size() + 1);
        for (std::size_t x = 0; x < places.size(); ++x) {
            for (std::size_t i = 0; i < side; ++i) {
                const int apart = std::abs(places[x] - (static_cast<int>(i) * steps));
                sums[x + 1][i] = sums[x][i] + std::max(steps - apart, 0);
            }
        }
        return sums;
    }

    /// Replaces each line's count of black pels with its place in the grid, in steps. The first
    /// line starts at `start` from the centroid. That, and the cell's size returned, are in
    /// subpels.
    static int to_grid(std::span<int> lines, int start) noexcept {
        const int first = start + (shape::subpels / 2);
        int pels = 0;
        int deviation = 0;
        int place = first;
        for (const int count : lines) {
            pels += count;
            deviation += count * std::abs(place);
            place += shape::subpels;
        }
        // A solid bar is four mean deviations wide, and so covers six cells.
        const int cell = std::max(shape::subpels, 2 * deviation / (3 * pels));
        constexpr int last = (side - 1) * steps;
        place = first;
        for (int& line : lines) {
            line = std::clamp((last / 2) + (place * steps / cell), 0, last - 1);
            place += shape::subpels;
        }
        return cell;
    }

    std::array<std::uint8_t, std::size_t{side} * side> cells_{};
};

} // namespace pelpipe::detail::jb2
