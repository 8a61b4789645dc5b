#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/contours/strokes.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/coders/elias_gamma.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// After Cheydleur's scheme, in section 2.4.4 of DiGiuseppe's survey.
///
/// Codes a two-level picture exactly, as strokes of varying width. A location syllable places a
/// stroke relative to the one before, and gives its width. Each alteration syllable gives a number
/// of rows, and for those the changes in its slope, in the rate of change of the slope, and in the
/// rate of change of the width. It reports the sum of the entropies of those sub-syllables.
template <integer_code Code>
struct contour_syllables {
    using input = bit_plane;

    [[no_unique_address]] Code code{};

    void encode(bilevel_view page, bit_writer& out) const {
        const std::vector<syllable_part> parts = list_syllables(detail::link_strokes(page));
        detail::write_fields(code, unbounded, out, [&](auto send) {
            for (const syllable_part part : parts) {
                send(part.field, part.value);
            }
        });
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        auto codes = detail::receive_field_codes(code, unbounded, in);
        if (!codes) {
            return codes.error();
        }
        for (std::size_t y = 0; y < page.height(); ++y) {
            std::ranges::fill(page.row(y), std::uint8_t{0});
        }
        run_place start;
        for (std::uint32_t down = 0; (down = (*codes)[down_field].get(in)) != 0;) {
            start.y += std::int64_t{down} - 1;
            start.left += unfold_sign((*codes)[across_field].get(in));
            start.width = std::int64_t{(*codes)[width_field].get(in)} + 1;
            if (!draw_stroke(in, *codes, start, page)) {
                return in.fault(errc::invalid_code, "a stroke leaves the picture or meets another");
            }
        }
        return {};
    }

private:
    enum field_name : std::uint8_t {
        down_field,   ///< Rows from the last stroke's start, plus one; 0 ends the page.
        across_field, ///< Columns from the last stroke's start.
        width_field,  ///< Less one.
        rows_field,   ///< 0 ends the stroke.
        slope_field,  ///< This and the next two are changes in a `stroke_motion`.
        bend_field,
        widening_field,
    };
    /// An integer code has no use for alphabets.
    static constexpr std::array<std::uint32_t, widening_field + 1> unbounded{};

    struct syllable_part {
        field_name field;
        std::uint32_t value;
    };
    struct run_place {
        std::int64_t y = 0;
        std::int64_t left = 0;
        std::int64_t width = 0;
    };

    static std::vector<syllable_part> list_syllables(std::span<const detail::stroke_run> runs) {
        std::vector<syllable_part> parts;
        detail::stroke_run last;
        for (const detail::stroke_run& first : runs) {
            if (first.continues) {
                continue;
            }
            parts.push_back({down_field, first.y - last.y + 1});
            parts.push_back({across_field, fold_sign(first.left - last.left)});
            parts.push_back({width_field, static_cast<std::uint32_t>(first.width - 1)});
            last = first;
            detail::stroke_motion motion;
            for (const detail::stroke_run* run = &first; run->to_next != 0;) {
                const detail::stroke_motion next = detail::motion_after(run);
                const std::uint32_t rows = detail::rows_described(run, next);
                parts.push_back({rows_field, rows});
                parts.push_back({slope_field, fold_sign(next.slope - motion.slope)});
                parts.push_back({bend_field, fold_sign(next.bend - motion.bend)});
                parts.push_back({widening_field, fold_sign(next.widening - motion.widening)});
                motion = next;
                for (std::uint32_t row = 0; row < rows; ++row, motion.slope += motion.bend) {
                    run += run->to_next;
                }
            }
            parts.push_back({rows_field, 0});
        }
        parts.push_back({down_field, 0});
        return parts;
    }

    /// Every row is checked to lie on the page, which keeps the sums small.
    static bool draw_stroke(bit_reader& in, std::span<detail::field_code<Code>> codes, run_place at,
                            mutable_bilevel_view page) {
        std::int64_t slope = 0;
        std::int64_t bend = 0;
        std::int64_t widening = 0;
        bool valid = draw_run(at, page);
        for (std::uint32_t rows = 0; valid && (rows = codes[rows_field].get(in)) != 0;) {
            slope += unfold_sign(codes[slope_field].get(in));
            bend += unfold_sign(codes[bend_field].get(in));
            widening += unfold_sign(codes[widening_field].get(in));
            for (; valid && rows != 0; --rows, slope += bend) {
                at = {at.y + 1, at.left + slope, at.width + widening};
                valid = draw_run(at, page);
            }
        }
        return valid && !in.overrun();
    }

    /// No pel may be set twice, which bounds the work by the area.
    static bool draw_run(run_place at, mutable_bilevel_view page) noexcept {
        if (at.y >= static_cast<std::int64_t>(page.height()) || at.left < 0 || at.width < 1 ||
            at.left + at.width > static_cast<std::int64_t>(page.width())) {
            return false;
        }
        const std::span<std::uint8_t> row = page.row(static_cast<std::size_t>(at.y));
        const auto end = static_cast<std::size_t>(at.left + at.width);
        unsigned already_black = 0;
        // A byte at a time: `x | 7` is the last pel of the byte that holds x.
        for (auto x = static_cast<std::size_t>(at.left); x < end; x = (x | 7) + 1) {
            const unsigned from_x = 0xFFU >> (x % 8);
            const unsigned before_end = (x | 7) < end ? 0xFFU : last_byte_mask(end);
            const unsigned pels = from_x & before_end;
            already_black |= row[x / 8] & pels;
            row[x / 8] = static_cast<std::uint8_t>(row[x / 8] | pels);
        }
        return already_black == 0;
    }
};

} // namespace pelpipe
