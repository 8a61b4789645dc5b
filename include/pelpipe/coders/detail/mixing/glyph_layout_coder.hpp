#pragma once

#include <pelpipe/coders/detail/mixing/integer_coder.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/extent.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Codes a `glyph_layout` as lines of print. After the number of glyphs, each has its class, the
/// size of its box if the class is new, its gap, and its offset from the last glyph's baseline.
///
///     +----+
///     |last|<- gap ->+----+  -+
///     |    |         |this|   | ascent
///     +----+.........|....|..-+.......... baseline
///                    +----+
///
/// A class has one ascent, so in a straight line of print nearly every offset is 0. A new line
/// needs no mark: it is a large negative gap and a large offset.
template <compiled = compiled::on_use>
class glyph_layout_coder {
public:
    glyph_layout_coder(range_channel& channel, extent page)
        : channel_(&channel), page_(page), budget_(page.area()),
          integers_(channel, page.area() / pels_per_decision) {}

    /// A decoder fills in `layout`, which starts empty. False if the stream makes no sense.
    bool code(glyph_layout& layout) {
        const std::uint64_t total = integers_.code(total_field, layout.glyphs.size(), {});
        for (std::size_t i = 0; i < total; ++i) {
            if (!channel_->encoding()) {
                layout.glyphs.emplace_back();
            }
            placed_glyph& glyph = layout.glyphs[i];
            if (!code_class(glyph, layout.class_boxes) ||
                !code_position(glyph, layout.class_boxes[glyph.class_id]) ||
                channel_->exhausted()) {
                return false;
            }
        }
        return true;
    }

private:
    enum field : std::uint8_t {
        total_field,
        class_field,
        width_field,
        height_field,
        gap_field,
        offset_field,
    };

    // Tuned in the trials that presets/archive.hpp describes. Distances are in pels.
    /// The mixer's tables are sized for one decision in so many pels of the page.
    static constexpr std::uint64_t pels_per_decision = 32;
    /// The steps in which a height predicts a width, and a gap predicts what follows.
    static constexpr std::uint64_t height_step = 4;
    static constexpr word gap_step = 8;
    /// A glyph goes on with its line if its gap and offset are within these.
    static constexpr std::int64_t min_gap_in_line = -16;
    static constexpr std::int64_t max_gap_in_line = 127;
    static constexpr std::int64_t max_offset_in_line = 31;
    /// An offset up to this is taken for the scanner's noise. Larger ones make one context a side.
    static constexpr std::int64_t max_jitter = 2;

    /// A gap on a logarithmic scale, as a context.
    static word gap_level(std::int64_t gap) noexcept {
        constexpr word new_line = word_bits; // Above the level of any gap.
        if (gap < min_gap_in_line) {
            return new_line;
        }
        return static_cast<word>(
            std::bit_width(static_cast<word>(gap - min_gap_in_line) / gap_step));
    }

    /// A new class is coded as 0, and a known one as its number plus 1.
    bool code_class(placed_glyph& glyph, std::vector<glyph_box>& boxes) {
        const std::size_t known = ascents_.size();
        const std::uint64_t coded = integers_.code(
            class_field, glyph.class_id == known ? 0 : glyph.class_id + 1,
            {last_class_, hash_combine(last_class_, class_before_last_), last_gap_level_});
        if (coded > known) {
            return false;
        }
        const bool is_new = coded == 0;
        glyph.class_id = is_new ? known : static_cast<std::size_t>(coded - 1);
        if (is_new) {
            boxes.resize(std::max(boxes.size(), known + 1)); // An encoder has them all already.
            if (!code_size(boxes[known])) {
                return false;
            }
        }
        return budget_.spend(boxes[glyph.class_id], is_new);
    }

    bool code_size(glyph_box& box) {
        const std::uint64_t height =
            integers_.code(height_field, static_cast<word>(box.height), {});
        const std::uint64_t width =
            integers_.code(width_field, static_cast<word>(box.width), {height / height_step});
        if (std::min(width, height) == 0 || std::max(width, height) > max_glyph_side) {
            return false;
        }
        box = {static_cast<int>(width), static_cast<int>(height)};
        return true;
    }

    bool code_position(placed_glyph& glyph, glyph_box box) {
        const bool is_new = glyph.class_id == ascents_.size();
        const word own_class = is_new ? ~word{0} : glyph.class_id; // New classes share a context.
        const word class_pair = hash_combine(own_class, last_class_);
        const std::int64_t gap = integers_.code_signed(gap_field, glyph.x - last_right_,
                                                       {own_class, last_class_, class_pair});

        // A new class is first taken to stand on the baseline.
        const std::int64_t ascent = is_new ? box.height : ascents_[glyph.class_id];
        const word line_context = hash_combine(hash_combine(gap_level(gap), is_new ? 1 : 0),
                                               static_cast<word>(last_offset_));
        const std::int64_t offset = integers_.code_signed(
            offset_field, glyph.y + ascent - baseline_, {own_class, line_context, class_pair});

        const std::int64_t x = last_right_ + gap;
        const std::int64_t y = baseline_ + offset - ascent;
        if (!overlaps_page(x, y, box, page_)) {
            return false;
        }
        glyph.x = static_cast<int>(x);
        glyph.y = static_cast<int>(y);

        // If a new class is clearly off the baseline of its line, as a "p" or an apostrophe is,
        // the offset belongs to the class and the baseline stays where it is.
        const bool in_line = gap >= min_gap_in_line && gap <= max_gap_in_line &&
                             std::abs(offset) <= max_offset_in_line;
        const bool corrects_ascent = is_new && in_line && std::abs(offset) > max_jitter;
        if (is_new) {
            ascents_.push_back(corrects_ascent ? ascent - offset : ascent);
        }
        baseline_ = y + ascents_[glyph.class_id];
        last_right_ = x + box.width;
        last_offset_ = corrects_ascent ? 0 : std::clamp(offset, -max_jitter - 1, max_jitter + 1);
        last_gap_level_ = gap_level(gap);
        class_before_last_ = std::exchange(last_class_, glyph.class_id);
        return true;
    }

    range_channel* channel_;
    extent page_;
    glyph_budget budget_;
    integer_coder integers_;
    std::vector<std::int64_t> ascents_; ///< Of each class so far.
    std::int64_t baseline_ = 0;
    std::int64_t last_right_ = 0;
    std::int64_t last_offset_ = 0;
    word last_gap_level_ = 0;
    word last_class_ = 0;
    word class_before_last_ = 0;
};

} // namespace pelpipe::detail
