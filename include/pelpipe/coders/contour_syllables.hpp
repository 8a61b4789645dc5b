#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/contours/canvases.hpp>
#include <pelpipe/coders/detail/contours/strokes.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace pelpipe {

/// After Cheydleur's scheme, in section 2.4.4 of DiGiuseppe's survey.
///
/// Codes a two-level picture exactly, as strokes of varying width. A location syllable places a
/// stroke relative to the one before, and gives its width. Each alteration syllable gives a number
/// of rows, and for those the changes in its slope, in the rate of change of the slope, and in the
/// rate of change of the width. It reports the sum of the entropies of those sub-syllables.
///
/// With `symbol_plane` it codes gray levels, as exactly. It then follows the right end of every
/// run, and the level to the left of that contour takes the place of the width.
template <detail::checked_integer_code Code, plane_kind Plane = bit_plane>
    requires std::same_as<Plane, bit_plane> || std::same_as<Plane, symbol_plane>
struct contour_syllables {
    using input = Plane;

    [[no_unique_address]] Code code{};

    void encode(typename Plane::view plane, bit_writer& out) const {
        const std::vector<syllable_part> parts = list_syllables(linked_runs(plane));
        detail::write_fields(code, unbounded, out, [&](auto send) {
            for (const syllable_part part : parts) {
                send(part.field, part.value);
            }
        });
    }

    status decode(bit_reader& in, typename Plane::mutable_view plane) const {
        auto codes = detail::receive_field_codes(code, unbounded, in);
        if (!codes) {
            return codes.error();
        }
        canvas page{plane};
        detail::run_place start;
        for (std::uint32_t down = 0; (down = (*codes)[down_field].get(in)) != 0;) {
            start.y += std::int64_t{down} - 1;
            start.left += unfold_sign((*codes)[across_field].get(in));
            start.width = std::int64_t{(*codes)[width_field].get(in)} + 1;
            if (!draw_stroke(in, *codes, start, page)) {
                return in.fault(errc::invalid_code, canvas::misplaced);
            }
        }
        return page.finish() ? status{}
                             : in.fault(errc::bad_row_length, "no contour ends one of the rows");
    }

private:
    static constexpr bool two_level = std::same_as<Plane, bit_plane>;
    using canvas = std::conditional_t<two_level, detail::stroke_canvas, detail::contour_canvas>;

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

    static std::vector<detail::stroke_run> linked_runs(typename Plane::view plane) {
        if constexpr (two_level) {
            return detail::link_strokes(plane);
        } else {
            detail::assert_within_alphabet(plane);
            return detail::link_contours(plane.symbols);
        }
    }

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
    static bool draw_stroke(bit_reader& in, std::span<detail::field_code<Code>> codes,
                            detail::run_place at, canvas& page) {
        std::int64_t slope = 0;
        std::int64_t bend = 0;
        std::int64_t widening = 0;
        bool valid = page.draw(at);
        for (std::uint32_t rows = 0; valid && (rows = codes[rows_field].get(in)) != 0;) {
            slope += unfold_sign(codes[slope_field].get(in));
            bend += unfold_sign(codes[bend_field].get(in));
            widening += unfold_sign(codes[widening_field].get(in));
            valid = two_level || widening == 0; // A gray contour keeps its level.
            for (; valid && rows != 0; --rows, slope += bend) {
                at = {at.y + 1, at.left + slope, at.width + widening};
                valid = page.draw(at);
            }
        }
        return valid && !in.overrun();
    }
};

} // namespace pelpipe
