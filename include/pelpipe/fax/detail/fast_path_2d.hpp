#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/fast_path_1d.hpp>
#include <pelpipe/fax/detail/line_cursor.hpp>
#include <pelpipe/fax/detail/mode_groups.hpp>

#include <bit>
#include <cstddef>

/// The fast path of the two-dimensional code (see fast_path.hpp). Each iteration takes a horizontal
/// mode or a `mode_group`. A `take_` function that returns false has consumed nothing. One that
/// returns true leaves b1 of the right colour, but perhaps not yet right of a0.
namespace pelpipe::detail {

/// Takes a horizontal mode with both its runs, unless one is empty or they pass the width.
inline bool take_horizontal(line_cursor& at, bit_reader& in) noexcept {
    lookahead ahead{in.window()};
    ahead.consume(t4::horizontal_code.length);
    const column a1 = ahead.take_run(at.colour(), at.a0 < 0 ? 0 : at.a0);
    const column a2 = ahead.take_run(at.colour() ^ 1U, a1);
    if (a1 <= at.a0 || a2 <= a1 || a2 > at.width) [[unlikely]] {
        return false;
    }
    *at.next++ = a1;
    at.a0 = *at.next++ = a2;
    // How far b1 moves is hard to predict, so its first two moves take no branch.
    at.b1 += 2 * (static_cast<int>(at.b1[0] <= a2) + static_cast<int>(at.b1[2] <= a2));
    reader_access::consume(in, ahead.length);
    return true;
}

/// Takes the first `count` vertical modes of a group, whose changing elements are already stored.
inline bool take_verticals(line_cursor& at, bit_reader& in, const t4::mode_group& group,
                           unsigned count) noexcept {
    const column a1 = at.next[count - 1];
    if (a1 > at.width) [[unlikely]] {
        return false;
    }
    at.next += count;
    at.a0 = a1;
    at.b1 += count;
    // After VL, the element before the last b1 may be right of the new a0.
    if (at.b1[-2] > a1) {
        at.b1 -= 2;
    }
    reader_access::consume(in, group.vertical_ends[count - 1]);
    return true;
}

/// For when the line ends within a group, or its modes are not all in step with the reference line.
/// Bit i of `out_of_step` is set if mode i may not be. Those before the first such are right, and
/// so is mode 0, whose b1 was known.
inline bool take_part_of_group(line_cursor& at, bit_reader& in, const t4::mode_group& group,
                               unsigned out_of_step) noexcept {
    if (group.verticals == 0) [[unlikely]] {
        return false;
    }
    constexpr unsigned first_two = 0b11;
    // On a dither this branch is predictable, and the next look-up need not wait for the count.
    if ((out_of_step & first_two) != 0) {
        return take_verticals(at, in, group, 1);
    }
    const int in_step = std::countr_zero(out_of_step | (1U << group.verticals));
    return take_verticals(at, in, group, static_cast<unsigned>(in_step));
}

/// Returns true if it has finished the line. Before the first pel, a0 is -1.
inline bool read_modes_fast(line_cursor& at, bit_reader& in) noexcept {
    while (in.can_refill_fast()) {
        const word window = in.window();
        reader_access::refill_fast(in);
        if (t4::begins_with(window, t4::horizontal_code)) {
            if (!take_horizontal(at, in)) {
                return false;
            }
        } else {
            const auto index =
                static_cast<std::size_t>(window >> (word_bits - t4::mode_group_tables::index_bits));
            const t4::mode_group& group = t4::mode_groups.groups[index];
            const change_shift& shift = t4::mode_groups.shifts[index];
            const column first_a1 = *at.b1 + shift.offsets.front();
            if (first_a1 <= at.a0 || group.length == 0) [[unlikely]] {
                return false;
            }
            const unsigned out_of_step = shift_changes(at.b1, shift, at.next);
            // Where the whole group leads. At the end of the line, a0 is not left of b1.
            const column* const b1 = at.b1 + group.b1_advance;
            const column a0 = b1[-1] + shift.offsets.back();
            if (out_of_step == 0 && a0 < *b1) [[likely]] {
                at.next += group.verticals;
                at.a0 = a0;
                at.b1 = b1;
                reader_access::consume(in, group.length);
                continue;
            }
            if (!take_part_of_group(at, in, group, out_of_step)) {
                return false;
            }
        }
        if (at.a0 == at.width) {
            return true;
        }
        while (*at.b1 <= at.a0) {
            at.b1 += 2;
        }
    }
    return false;
}

} // namespace pelpipe::detail
