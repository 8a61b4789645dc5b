#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/line_place.hpp>
#include <pelpipe/fax/detail/mode_groups.hpp>
#include <pelpipe/fax/detail/plain_runs.hpp>

#include <bit>
#include <cstddef>

namespace pelpipe::detail {

/// Takes a horizontal mode with both its runs, or nothing. Like `take_verticals`, it may leave b1
/// too far left, by an even number of elements.
inline bool take_horizontal(line_place& at, bit_reader& in) noexcept {
    lookahead ahead{in.window()};
    ahead.consume(t4::horizontal_code.length);
    const column a1 = ahead.take_run(at.colour(), at.a0 < 0 ? 0 : at.a0);
    const column a2 = ahead.take_run(at.colour() ^ 1U, a1);
    if (a1 <= at.a0 || a2 <= a1 || a2 > at.width) [[unlikely]] {
        return false;
    }
    *at.next++ = a1;
    at.a0 = *at.next++ = a2;
    // How far b1 moves is hard to predict, so its first two steps take no branch.
    at.b1 += 2 * (static_cast<int>(at.b1[0] <= a2) + static_cast<int>(at.b1[2] <= a2));
    in.consume(ahead.length);
    return true;
}

/// Takes the first `count` vertical modes of a group, whose changing elements are in place.
inline bool take_verticals(line_place& at, bit_reader& in, const t4::mode_group& group,
                           unsigned count) noexcept {
    const column a1 = at.next[count - 1];
    if (a1 > at.width) [[unlikely]] {
        return false;
    }
    at.next += count;
    at.a0 = a1;
    at.b1 += count;
    if (at.b1[-2] > a1) {
        at.b1 -= 2;
    }
    in.consume(group.vertical_ends[count - 1]);
    return true;
}

/// For when the line ends within a group, or b1 steps out of turn. Bit i of `strays` is set if mode
/// i may not follow the reference line. The modes before the first such hold, and so does the very
/// first.
inline bool take_part_of_group(line_place& at, bit_reader& in, const t4::mode_group& group,
                               unsigned strays) noexcept {
    if (group.verticals == 0) [[unlikely]] {
        return false;
    }
    // On a dither this branch is predictable, and the next look-up need not wait for the count.
    if ((strays & 3U) != 0) {
        return take_verticals(at, in, group, 1);
    }
    const int sound = std::countr_zero(strays | (1U << group.verticals));
    return take_verticals(at, in, group, static_cast<unsigned>(sound));
}

/// The fast loop of the two-dimensional code: see `read_plain`. Before the first pel, a0 is -1.
inline bool read_plain_modes(line_place& at, bit_reader& in) noexcept {
    while (in.can_refill_fast()) {
        const word window = in.window();
        in.refill_fast();
        if (t4::begins_with(window, t4::horizontal_code)) {
            if (!take_horizontal(at, in)) {
                return false;
            }
        } else {
            const auto index =
                static_cast<std::size_t>(window >> (word_bits - t4::mode_group_tables::index_bits));
            const t4::mode_group& group = t4::mode_groups.groups[index];
            const change_shift& shift = t4::mode_groups.shifts[index];
            if (*at.b1 + shift.offsets.front() <= at.a0 || group.length == 0) [[unlikely]] {
                return false;
            }
            const unsigned strays = shift_changes(at.b1, shift, at.next);
            const column* const b1 = at.b1 + group.reference_steps;
            const column a0 = b1[-1] + shift.offsets.back();
            if (strays == 0 && a0 < *b1) [[likely]] {
                at.next += group.verticals;
                at.a0 = a0;
                at.b1 = b1;
                in.consume(group.length);
                continue;
            }
            if (!take_part_of_group(at, in, group, strays)) {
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
