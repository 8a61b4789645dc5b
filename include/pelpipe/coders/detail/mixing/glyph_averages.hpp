#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The running mean of one pel of a class's box, over the glyphs of that class so far.
struct pel_average {
    static constexpr unsigned darkness_bits = 8;
    static constexpr int full_darkness = (1 << darkness_bits) - 1;
    /// From here on, old glyphs fade. Tuned in the trials that presets/archive.hpp describes.
    static constexpr int max_samples = 31;

    std::uint8_t darkness = 0; ///< From 0 if no glyph was black here to 255 if all were.
    std::uint8_t samples = 0;

    /// The mean is rounded towards the new pel, so that it can reach either end.
    void learn(bool black) noexcept {
        const int sum = (darkness * samples) + (black ? full_darkness : 0);
        const int rounding = black ? samples : 0;
        darkness = static_cast<std::uint8_t>((sum + rounding) / (samples + 1));
        samples = static_cast<std::uint8_t>(std::min(samples + 1, max_samples));
    }
};

/// What the earlier glyphs predict for one pel of the page.
struct predicted_pel {
    std::uint32_t id = 0; ///< Numbers the pels of all the classes' boxes from 1; 0 outside any box.
    std::uint8_t darkness = 0;
    std::uint8_t samples = 0;
};

/// Keeps an average picture of each glyph class, and paints it wherever the class comes again. The
/// result is a grey prediction of the page, which runs one row ahead of the coder:
///
///     row y - 1   coded: its pels are added to the averages of the boxes that cross it
///     row y       about to be coded
///     row y + 1   painted from the averages
///
/// So a context can hold predictions for pels to the right and below, which are not coded yet.
template <compiled = compiled::on_use>
class glyph_averages {
public:
    /// The pels to either side of a row that may be read.
    static constexpr std::size_t margin = 2;

    glyph_averages() = default;
    glyph_averages(glyph_layout layout, std::size_t width)
        : layout_(std::move(layout)), width_(width) {
        heap_sort(layout_.glyphs, [](const placed_glyph& a, const placed_glyph& b) {
            if (a.y != b.y) {
                return a.y < b.y;
            }
            return a.x != b.x ? a.x < b.x : a.class_id < b.class_id;
        });
        std::size_t pels = 0;
        for (const glyph_box box : layout_.class_boxes) {
            class_starts_.push_back(pels);
            pels += static_cast<std::size_t>(box.width * box.height);
        }
        averages_.resize(pels);
        rows_.fill(std::vector<predicted_pel>(width + (2 * margin)));
    }

    void begin_row(bilevel_view page, int y) {
        for (; next_ < layout_.glyphs.size() && layout_.glyphs[next_].y <= y + 1; ++next_) {
            active_.push_back(layout_.glyphs[next_]);
        }
        if (y > 0) {
            learn(y - 1, page.rows(static_cast<std::size_t>(y - 1), 1));
        }
        std::erase_if(active_, [&](const placed_glyph& glyph) {
            return glyph.y + layout_.class_boxes[glyph.class_id].height <= y;
        });
        rows_[0].swap(rows_[1]);
        rows_[1].swap(rows_[2]);
        paint(y + 1, rows_[2]);
    }

    /// Sets the bits of `marks` for the pels of row `y` that are in a box.
    void mark_boxes(int y, std::span<word> marks) const {
        each_box_row(y, [marks](std::size_t x, std::size_t end, std::size_t /*index*/) {
            for (; x < end; x += word_bits - (x % word_bits)) {
                marks[x / word_bits] |= leading_mask(end - x) >> (x % word_bits);
            }
        });
    }

    /// The prediction for the row `dy` below the present one, from -1 to 1.
    [[nodiscard]] const predicted_pel* row(int dy) const noexcept {
        const int index = dy + 1;
        return rows_[static_cast<std::size_t>(index)].data() + margin;
    }

private:
    void learn(int y, bilevel_view row) {
        each_box_row(y, [this, row](std::size_t x, std::size_t end, std::size_t index) {
            for (pel_average* average = &averages_[index]; x < end; ++x, ++average) {
                average->learn(row(x, 0));
            }
        });
    }

    void paint(int y, std::vector<predicted_pel>& row) const {
        std::memset(static_cast<void*>(row.data()), 0, row.size() * sizeof(predicted_pel));
        predicted_pel* const pels = row.data() + margin;
        const pel_average* const averages = averages_.data();
        each_box_row(y, [=](std::size_t x, std::size_t end, std::size_t index) {
            for (; x < end; ++x, ++index) {
                const pel_average average = averages[index];
                // Where boxes overlap, the darker prediction wins.
                if (pels[x].samples == 0 || average.darkness > pels[x].darkness) {
                    pels[x] = {static_cast<std::uint32_t>(index + 1), average.darkness,
                               average.samples};
                }
            }
        });
    }

    /// Calls `use(x, end, index of x in averages_)` for each box in row `y` of the page.
    template <std::invocable<std::size_t, std::size_t, std::size_t> Use>
    void each_box_row(int y, Use use) const {
        for (const placed_glyph& glyph : active_) {
            const glyph_box box = layout_.class_boxes[glyph.class_id];
            if (y < glyph.y || y >= glyph.y + box.height) {
                continue;
            }
            const int x = std::max(glyph.x, 0);
            const int end = std::min(glyph.x + box.width, static_cast<int>(width_));
            const int in_box = ((y - glyph.y) * box.width) + (x - glyph.x);
            use(static_cast<std::size_t>(x), static_cast<std::size_t>(end),
                class_starts_[glyph.class_id] + static_cast<std::size_t>(in_box));
        }
    }

    glyph_layout layout_; ///< With its glyphs sorted by their top rows.
    std::size_t width_ = 0;
    std::vector<std::size_t> class_starts_; ///< In `averages_`.
    std::vector<pel_average> averages_;     ///< Each class's box, row by row.
    std::vector<placed_glyph> active_;      ///< The glyphs that cross the three rows.
    std::size_t next_ = 0;                  ///< The first glyph that has not been active yet.
    std::array<std::vector<predicted_pel>, 3> rows_;
};

} // namespace pelpipe::detail
