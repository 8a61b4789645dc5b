#pragma once

#include <pelpipe/coders/detail/mixing/context_mixer.hpp>
#include <pelpipe/core/extent.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Codes a layout as lines of print: each glyph's kind, its gap from the last, and how far it is
/// off the baseline.
class layout_coder {
public:
    layout_coder(range_channel& channel, extent page)
        : channel_(&channel), page_(page), budget_(page.area()), mixer_(page.area() / 32) {}

    /// A decoder fills in `layout`, which starts empty. False if the stream makes no sense.
    bool code(glyph_layout& layout) {
        const std::uint64_t total = number(field::total, layout.places.size(), {});
        for (std::size_t i = 0; i < total; ++i) {
            if (!channel_->encoding()) {
                layout.places.emplace_back();
            }
            if (!code_kind(layout.places[i], layout.kinds) ||
                !code_corner(layout.places[i], layout.kinds[layout.places[i].kind]) ||
                channel_->exhausted()) {
                return false;
            }
        }
        return true;
    }

private:
    enum class field : std::uint8_t { total, kind, width, height, gap, drop };
    using clues = std::array<word, 3>;

    bool code_kind(glyph_place& place, std::vector<glyph_kind>& kinds) {
        const std::size_t known = rises_.size();
        const std::uint64_t coded =
            number(field::kind, place.kind == known ? 0 : place.kind + 1,
                   {last_kind_, joined(last_kind_, kind_before_), last_gap_});
        if (coded > known) {
            return false;
        }
        place.kind = coded == 0 ? known : static_cast<std::size_t>(coded - 1);
        if (coded == 0) {
            kinds.resize(std::max(kinds.size(), known + 1));
            glyph_kind& kind = kinds[known];
            const std::uint64_t height = number(field::height, static_cast<word>(kind.height), {});
            const std::uint64_t width =
                number(field::width, static_cast<word>(kind.width), {height / 4});
            if (std::min(width, height) == 0 || std::max(width, height) > max_glyph_side) {
                return false;
            }
            kind = {static_cast<int>(width), static_cast<int>(height)};
        }
        return budget_.spend(kinds[place.kind], coded == 0);
    }

    bool code_corner(glyph_place& place, glyph_kind kind) {
        const bool is_new = place.kind == rises_.size();
        const word own = is_new ? no_context : place.kind;
        const std::int64_t gap =
            signed_number(field::gap, place.x - right_, {own, last_kind_, joined(own, last_kind_)});
        const auto gap_size =
            static_cast<word>(gap < -16 ? 64 : std::bit_width(static_cast<word>(gap + 16) / 8));
        const std::int64_t rise = is_new ? kind.height : rises_[place.kind];
        const std::int64_t drop = signed_number(
            field::drop, place.y + rise - baseline_,
            {own, joined(joined(gap_size, is_new ? 1 : 0), static_cast<word>(last_drop_)),
             joined(own, last_kind_)});
        const std::int64_t x = right_ + gap;
        const std::int64_t y = baseline_ + drop - rise;
        if (!overlaps(x, y, kind, page_)) {
            return false;
        }
        place.x = static_cast<int>(x);
        place.y = static_cast<int>(y);
        // A new kind within a line shows how it sits on the baseline.
        const bool sits =
            is_new && gap >= -16 && gap < 128 && drop > -32 && drop < 32 && (drop < -2 || drop > 2);
        if (is_new) {
            rises_.push_back(sits ? rise - drop : rise);
        }
        baseline_ = y + rises_[place.kind];
        right_ = x + kind.width;
        last_drop_ = sits ? 0 : std::clamp<std::int64_t>(drop, -3, 3);
        last_gap_ = gap_size;
        kind_before_ = std::exchange(last_kind_, place.kind);
        return true;
    }

    std::int64_t signed_number(field what, std::int64_t value, const clues& given) {
        word node = 1;
        const bool negative = decide(what, node, value < 0, given);
        const auto size = static_cast<std::int64_t>(
            number(what, static_cast<word>(negative ? -1 - value : value), given, node));
        return negative ? -1 - size : size;
    }

    /// Elias's gamma code, with each bit in the context of those before it.
    std::uint64_t number(field what, std::uint64_t value, const clues& given, word node = 1) {
        constexpr unsigned most_digits = 40;
        unsigned digits = 0;
        while (digits < most_digits && decide(what, node, ((value + 1) >> digits) > 1, given)) {
            ++digits;
        }
        std::uint64_t coded = 1;
        while (digits-- != 0) {
            coded = (2 * coded) +
                    (decide(what, node, (((value + 1) >> digits) & 1) != 0, given) ? 1 : 0);
        }
        return coded - 1;
    }

    bool decide(field what, word& node, bool bit, const clues& given) {
        const word base = joined(node, static_cast<word>(what));
        bit = mixer_.code(
            *channel_, bit,
            {base, joined(base, given[0]), joined(base, given[1]), joined(base, given[2])},
            {static_cast<std::size_t>(what)});
        node = (2 * node) + (bit ? 1 : 0);
        return bit;
    }

    range_channel* channel_;
    extent page_;
    glyph_budget budget_;
    context_mixer<4, 1> mixer_;
    std::vector<std::int64_t> rises_; ///< For each kind, from its box's top to the baseline.
    std::int64_t right_ = 0;
    std::int64_t baseline_ = 0;
    std::int64_t last_drop_ = 0;
    word last_gap_ = 0;
    word last_kind_ = 0;
    word kind_before_ = 0;
};

} // namespace pelpipe::detail
