#pragma once

#include <pelpipe/bits/changing_elements.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

/// A stroke is a run, of black or of one gray level, followed down the page, one run to a row.
namespace pelpipe::detail {

/// Neither boundary of a stroke moves further than this from one row to the next. Chosen by
/// trial.
inline constexpr std::int32_t steepest_stroke = 16;

struct stroke_run {
    std::int32_t left = 0;
    std::int32_t width = 0;
    std::uint32_t y = 0;
    std::uint32_t to_next = 0; ///< How far on in the list the stroke continues; 0 if it ends.
    bool continues = false;    ///< Whether a run in the row above leads here.
    std::uint8_t level = 0;    ///< Only runs of one level are linked.
};

/// Appends `run`, linked to one that it touches in the row above. The runs of that row which may
/// still be linked are those from `above` to `row_start`.
[[gnu::always_inline]] inline void link_run(std::vector<stroke_run>& runs, std::size_t& above,
                                            std::size_t row_start, stroke_run run) {
    const std::int32_t right = run.left + run.width;
    bool linked = false;
    for (; !linked && above < row_start && runs[above].left <= right; ++above) {
        stroke_run& upper = runs[above];
        const std::int32_t upper_right = upper.left + upper.width;
        linked = upper.level == run.level && upper_right >= run.left &&
                 std::abs(upper.left - run.left) <= steepest_stroke &&
                 std::abs(upper_right - right) <= steepest_stroke;
        if (linked) {
            upper.to_next = static_cast<std::uint32_t>(runs.size() - above);
        } else if (upper_right > right || (upper_right == right && upper.level != run.level)) {
            break; // It may yet touch the next run of this row.
        }
    }
    // It is built in place, since copying a record that was just written in parts stalls the CPU.
    runs.emplace_back() = {run.left, run.width, run.y, 0, linked, run.level};
}

/// The black runs of a page in the order of the scan, each linked to one that it touches below.
inline std::vector<stroke_run> link_strokes(bilevel_view page) {
    std::vector<stroke_run> runs;
    std::vector<column> changes(page.width() + changes_slack + 1);
    std::size_t above = 0;
    for (std::size_t y = 0; y < page.height(); ++y) {
        const std::size_t row_start = runs.size();
        const std::size_t count = pelpipe::find_changes(page.row(y), page.width(), changes);
        changes[count] = static_cast<column>(page.width());
        for (std::size_t i = 0; i < count; i += 2) {
            link_run(runs, above, row_start,
                     {changes[i], changes[i + 1] - changes[i], static_cast<std::uint32_t>(y)});
        }
        above = row_start;
    }
    return runs;
}

/// The same for all the runs of a gray picture, of which only the right ends need be sent. In the
/// result `left` is a run's last column, and its level plus one takes the place of the `width`.
inline std::vector<stroke_run> link_contours(gray_view levels) {
    std::vector<stroke_run> runs;
    std::size_t above = 0;
    for (std::size_t y = 0; y < levels.height(); ++y) {
        const std::size_t row_start = runs.size();
        const std::span<const std::uint8_t> row = levels.row(y);
        for (std::size_t first = 0, end = 1; end <= row.size(); ++end) {
            if (end == row.size() || row[end] != row[first]) {
                link_run(runs, above, row_start,
                         {.left = static_cast<std::int32_t>(first),
                          .width = static_cast<std::int32_t>(end - first),
                          .y = static_cast<std::uint32_t>(y),
                          .level = row[first]});
                first = end;
            }
        }
        above = row_start;
    }
    for (stroke_run& run : runs) {
        run.left += run.width - 1;
        run.width = run.level + 1;
    }
    return runs;
}

/// How a stroke moves from one row to the next.
struct stroke_motion {
    std::int32_t slope = 0;    ///< Of the left boundary.
    std::int32_t bend = 0;     ///< Added to the slope after each row.
    std::int32_t widening = 0; ///< Added to the width.
};

/// The rows after `run` that this motion describes.
inline std::uint32_t rows_described(const stroke_run* run, stroke_motion motion) noexcept {
    std::uint32_t rows = 0;
    for (; run->to_next != 0; run += run->to_next, ++rows, motion.slope += motion.bend) {
        const stroke_run& next = run[run->to_next];
        if (next.left - run->left != motion.slope || next.width - run->width != motion.widening) {
            break;
        }
    }
    return rows;
}

/// The motion that leads on from a run, which has a next. Any two steps fit some bend, so one is
/// used only if it lasts for more.
inline stroke_motion motion_after(const stroke_run* run) noexcept {
    constexpr std::uint32_t fewest_bent_rows = 4; // Chosen by trial.
    const stroke_run* const next = run + run->to_next;
    const stroke_motion straight{next->left - run->left, 0, next->width - run->width};
    stroke_motion bent = straight;
    // If the stroke ends at `next`, this bend means nothing, and describes too few rows to be used.
    bent.bend = next[next->to_next].left - next->left - straight.slope;
    return bent.bend != 0 && rows_described(run, bent) >= fewest_bent_rows ? bent : straight;
}

} // namespace pelpipe::detail
