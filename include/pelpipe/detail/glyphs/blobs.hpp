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

/// Takes a page apart into blobs: black pels that touch, if only at a corner.
class blob_finder {
public:
    explicit blob_finder(bilevel_view page) : rest_(page) {}

    /// Calls `use` with the runs of each blob that has at most `most_runs`, from the top down.
    template <std::invocable<std::span<const black_run>> Use>
    void each_blob(std::size_t most_runs, Use use) {
        const auto width = static_cast<int>(rest_.width());
        for (int y = 0; y < static_cast<int>(rest_.height()); ++y) {
            for (int x = find(y, 0, width, true); x < width; x = find(y, x, width, true)) {
                gather(x, y, most_runs);
                if (runs_.size() <= most_runs) {
                    use(std::span<const black_run>{runs_});
                }
            }
        }
    }

private:
    /// The first pel of that colour from `x` on, or `end`.
    [[nodiscard]] int find(int y, int x, int end, bool black) const noexcept {
        for (; x < end; x += 64) {
            const word pels = pels_at(rest_, x, y);
            if (const word wanted = black ? pels : ~pels; wanted != 0) {
                return std::min(x + std::countl_zero(wanted), end);
            }
        }
        return end;
    }

    /// Erases the run through a black pel, and notes it for a look above and below.
    int take_run(int x, int y) {
        const int right = find(y, x, static_cast<int>(rest_.width()), false);
        for (int black = 64; black == 64; x -= black) {
            black = std::countr_one(pels_at(rest_, x - 64, y));
        }
        fill_bits(rest_.row(static_cast<std::size_t>(y)), static_cast<std::size_t>(x),
                  static_cast<std::size_t>(right - x), false);
        waiting_.push_back({y, x, right});
        return right;
    }

    /// Goes breadth first, so that only the edge of a large blob is held.
    void gather(int x, int y, std::size_t most_runs) {
        runs_.clear();
        take_run(x, y);
        while (!waiting_.empty()) {
            edge_.swap(waiting_);
            waiting_.clear();
            for (const black_run run : edge_) {
                if (runs_.size() <= most_runs) {
                    runs_.push_back(run);
                }
                const int end = run.right + 1;
                for (const int row : {run.y - 1, run.y + 1}) {
                    for (int at = find(row, run.left - 1, end, true); at < end;) {
                        at = find(row, take_run(at, row), end, true);
                    }
                }
            }
        }
    }

    bilevel_image rest_; ///< The pels that are in no blob yet.
    std::vector<black_run> runs_;
    std::vector<black_run> edge_;
    std::vector<black_run> waiting_;
};

} // namespace pelpipe::detail
