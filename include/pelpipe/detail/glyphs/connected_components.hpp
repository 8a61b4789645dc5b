#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/detail/context/far_pels.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// Black pels of row `y`, from `left` up to but not including `right`.
struct black_run {
    int y;
    int left;
    int right;
};

/// Takes a page apart into its 8-connected components: black pels that touch, if only at a corner.
/// It scans a copy of the page for a black pel, and erases that pel's component by a flood fill,
/// a run at a time.
class component_finder {
public:
    explicit component_finder(bilevel_view page) : remaining_(page) {}

    /// Calls `use` with the runs of each component that has at most `max_runs`, from the top down.
    /// The first run is in the component's top row.
    template <std::invocable<std::span<const black_run>> Use>
    void each_component(std::size_t max_runs, Use use) {
        const auto width = static_cast<int>(remaining_.width());
        for (int y = 0; y < static_cast<int>(remaining_.height()); ++y) {
            for (int x = find(y, 0, width, true); x < width; x = find(y, x, width, true)) {
                flood_fill(x, y, max_runs);
                if (runs_.size() <= max_runs) {
                    use(std::span<const black_run>{runs_});
                }
            }
        }
    }

private:
    static constexpr int word_pels = word_bits;

    /// The first pel of that colour from `x` on, or `end`.
    [[nodiscard]] int find(int y, int x, int end, bool black) const noexcept {
        for (; x < end; x += word_pels) {
            const word pels = pels_at(remaining_, x, y);
            if (const word wanted = black ? pels : ~pels; wanted != 0) {
                return std::min(x + std::countl_zero(wanted), end);
            }
        }
        return end;
    }

    /// Erases the run through a black pel, queues it, and returns its right end.
    int take_run(int x, int y) {
        const int right = find(y, x, static_cast<int>(remaining_.width()), false);
        int left = x;
        for (int blacks = word_pels; blacks == word_pels; left -= blacks) {
            blacks = std::countr_one(pels_at(remaining_, left - word_pels, y));
        }
        fill_bits(remaining_.row(static_cast<std::size_t>(y)), static_cast<std::size_t>(left),
                  static_cast<std::size_t>(right - left), false);
        next_frontier_.push_back({y, left, right});
        return right;
    }

    /// Keeps one run more than `max_runs` at most. It goes breadth first, so that of a larger
    /// component only the frontier is held.
    void flood_fill(int x, int y, std::size_t max_runs) {
        runs_.clear();
        take_run(x, y);
        while (!next_frontier_.empty()) {
            frontier_.swap(next_frontier_);
            next_frontier_.clear();
            for (const black_run run : frontier_) {
                if (runs_.size() <= max_runs) {
                    runs_.push_back(run);
                }
                // One pel more at each end finds the runs that touch at a corner.
                const int end = run.right + 1;
                for (const int row : {run.y - 1, run.y + 1}) {
                    for (int at = find(row, run.left - 1, end, true); at < end;) {
                        at = find(row, take_run(at, row), end, true);
                    }
                }
            }
        }
    }

    bilevel_image remaining_; ///< The pels that are in no component yet.
    std::vector<black_run> runs_;
    std::vector<black_run> frontier_;
    std::vector<black_run> next_frontier_;
};

/// A component's bounding box, which excludes `right` and `bottom`, and its centroid.
struct component_geometry {
    int left;
    int top;
    int right;
    int bottom;
    int centre_x = 0;
    int centre_y = 0;
    int black_pels = 0;

    /// Finds only the box.
    explicit component_geometry(std::span<const black_run> runs) noexcept
        : left(runs[0].left), top(runs[0].y), right(left), bottom(top) {
        for (const black_run run : runs) {
            left = std::min(left, run.left);
            right = std::max(right, run.right);
            bottom = std::max(bottom, run.y + 1);
        }
    }

    [[nodiscard]] int width() const noexcept { return right - left; }
    [[nodiscard]] int height() const noexcept { return bottom - top; }

    /// Finds the rest. The sums could overflow for a component much larger than a glyph.
    void find_centroid(std::span<const black_run> runs) noexcept {
        // The moments are in half pels, so that the middle of a run is a whole number.
        int x_moment = 0;
        int y_moment = 0;
        for (const black_run run : runs) {
            const int length = run.right - run.left;
            black_pels += length;
            x_moment += length * ((run.left - left) + (run.right - left));
            y_moment += length * ((2 * (run.y - top)) + 1);
        }
        centre_x = left + (x_moment / (2 * black_pels));
        centre_y = top + (y_moment / (2 * black_pels));
    }
};

} // namespace pelpipe::detail
