#pragma once

#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>
#include <pelpipe/detail/glyphs/sorted_index.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Chains glyphs, which come from left to right, into lines of print. Each joins the nearest line
/// at about its height, or starts a new one.
class line_finder {
public:
    /// Returns the number of the glyph's line.
    std::size_t add(const placed_glyph& glyph, glyph_box box) {
        const int middle = glyph.y + (box.height / 2);
        const std::size_t at = nearest_line(glyph.x, middle, search_rows(box.height));
        std::size_t line = right_ends_.size();
        if (at == lines_.size()) {
            lines_.add(middle, line);
            right_ends_.push_back(0);
        } else {
            line = lines_[at].value;
            lines_.change_key(at, lines_[at].key + ((middle - lines_[at].key) / smoothing));
        }
        right_ends_[line] = glyph.x + box.width;
        return line;
    }

    /// From each line's middle row to its number, and so in order from the top down.
    [[nodiscard]] const sorted_index& lines() const noexcept { return lines_; }

private:
    // Tuned in the trials that presets/archive.hpp describes.
    /// How far above and below a glyph's middle the middle of its line may be.
    static constexpr int search_rows(int height) noexcept { return std::max(16, height * 3 / 5); }
    /// A row off the line weighs as much as 16 columns of gap, and all long gaps weigh the same.
    static constexpr int cost_of_joining(int rows_off, int gap) noexcept {
        constexpr int long_gap = 200;
        return (8 * rows_off) + (std::min(gap, long_gap) / 2);
    }
    /// A line's middle moves a third of the way to each new glyph's, and so follows a skewed scan.
    static constexpr int smoothing = 3;

    /// A place in `lines_`, or its size if no line is within `rows` of `middle`.
    [[nodiscard]] std::size_t nearest_line(int x, int middle, int rows) const noexcept {
        const auto cost = [&](std::size_t at) {
            return cost_of_joining(std::abs(lines_[at].key - middle),
                                   x - right_ends_[lines_[at].value]);
        };
        std::size_t best = lines_.size();
        for (std::size_t at = lines_.lower_bound(middle - rows);
             at < lines_.size() && lines_[at].key <= middle + rows; ++at) {
            best = best == lines_.size() || cost(at) < cost(best) ? at : best;
        }
        return best;
    }

    sorted_index lines_;
    std::vector<int> right_ends_; ///< Of each line so far.
};

/// Orders glyphs by line from the top down, and within a line from left to right.
inline void put_in_reading_order(std::vector<placed_glyph>& glyphs,
                                 const std::vector<glyph_box>& class_boxes) {
    heap_sort(glyphs, [](const placed_glyph& a, const placed_glyph& b) {
        if (a.x != b.x) {
            return a.x < b.x;
        }
        return a.y != b.y ? a.y < b.y : a.class_id < b.class_id;
    });
    line_finder finder;
    std::vector<std::size_t> line_of(glyphs.size());
    for (std::size_t i = 0; i < glyphs.size(); ++i) {
        line_of[i] = finder.add(glyphs[i], class_boxes[glyphs[i].class_id]);
    }

    // A counting sort: `slots` holds the size of each line, then where its next glyph goes.
    const sorted_index& lines = finder.lines();
    std::vector<std::size_t> slots(lines.size());
    for (const std::size_t line : line_of) {
        ++slots[line];
    }
    for (std::size_t at = 0, filled = 0; at < lines.size(); ++at) {
        filled += std::exchange(slots[lines[at].value], filled);
    }
    const std::vector<placed_glyph> from_the_left = glyphs;
    for (std::size_t i = 0; i < from_the_left.size(); ++i) {
        glyphs[slots[line_of[i]]++] = from_the_left[i];
    }
}

} // namespace pelpipe::detail
