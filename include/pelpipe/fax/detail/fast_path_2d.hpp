#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/detail/shift_changes.hpp>
#include <pelpipe/fax/detail/fast_horizontals.hpp>
#include <pelpipe/fax/detail/mode_cursor.hpp>
#include <pelpipe/fax/detail/mode_groups.hpp>

#include <cstddef>
#include <cstdint>

/// The fast path of the two-dimensional code (see fast_path.hpp). Each iteration refills the
/// window, takes whole `mode_group`s while it can, and then takes whatever stopped it. A `take_`
/// function that returns false has consumed nothing. One that returns true has found the next b1,
/// unless the line has ended.
///
/// The cursor and the reader stay in registers only if all of this is inlined. Clang's `flatten`
/// reaches just one call deep, so each function asks for that itself.
namespace pelpipe::detail {

/// As many as leave room for a horizontal mode in place of the last: see fast_path.hpp.
inline constexpr unsigned groups_per_refill = 4;

constexpr std::size_t group_index(word window) noexcept {
    return static_cast<std::size_t>(window >> (word_bits - t4::mode_group_tables::index_bits));
}

constexpr bool is_horizontal(std::size_t index) noexcept {
    constexpr unsigned free_bits = t4::mode_group_tables::index_bits - t4::horizontal_code.length;
    return index - (t4::horizontal_code.bits << free_bits) < (1U << free_bits);
}

/// Whether mode 0 of a group moves on from a0. The others do if they are in step.
inline bool moves_on(std::size_t index, const mode_cursor& at) noexcept {
    return *at.b1 + t4::mode_groups.shifts[index].offsets.front() > at.a0;
}

/// Takes a whole group, if it is in step with the reference line and ends within the line.
template <kernel_tag Tag>
[[gnu::always_inline]] inline bool take_group(Tag set, std::size_t index, mode_cursor& at,
                                              bit_reader& in) noexcept {
    const t4::mode_group_tables& groups = t4::mode_groups;
    // The first test need not wait for the table, so a wrong guess is found out sooner.
    if (is_horizontal(index)) [[unlikely]] {
        return false;
    }
    const unsigned length = groups.lengths[index];
    if (length == 0 || !moves_on(index, at)) [[unlikely]] {
        return false;
    }
    const column* const b1 = at.b1 + groups.b1_advances[index];
    if (b1 > at.reference_end) [[unlikely]] {
        return false;
    }
    const column a0 = b1[-1] + groups.shifts[index].offsets.back();
    if (a0 >= *b1 || shift_changes_with(set, at.b1, groups.shifts[index], at.next) != 0)
        [[unlikely]] {
        return false;
    }
    at.next += groups.verticals[index];
    at.a0 = a0;
    at.b1 = b1;
    reader_access::consume(in, length);
    return true;
}

/// Returns true if it has taken `groups_per_refill`. Otherwise `index` is that of the next bits.
template <kernel_tag Tag>
[[gnu::always_inline]] inline bool take_groups(Tag set, std::size_t& index, mode_cursor& at,
                                               bit_reader& in) noexcept {
#pragma GCC unroll 4
    for (unsigned i = 0; i < groups_per_refill; ++i) {
        if (!take_group(set, index, at, in)) {
            return false;
        }
        index = group_index(in.window());
    }
    return true;
}

/// Takes the part of a group with which most lines end: vertical modes in step, the last a V(0).
template <kernel_tag Tag>
[[gnu::always_inline]] inline bool take_end_of_line(Tag set, std::size_t index, mode_cursor& at,
                                                    bit_reader& in) noexcept {
    const t4::mode_group_tables& groups = t4::mode_groups;
    const std::ptrdiff_t left = at.reference_end - at.b1;
    const auto last = static_cast<std::size_t>(left < 0 ? 0 : left);
    if (last >= groups.verticals[index] || !moves_on(index, at)) {
        return false;
    }
    const unsigned out_of_step = shift_changes_with(set, at.b1, groups.shifts[index], at.next);
    if ((out_of_step & ((2U << last) - 1)) != 0 || groups.shifts[index].offsets[last] != 0)
        [[unlikely]] {
        return false;
    }
    at.next += last + 1;
    at.a0 = at.width;
    reader_access::consume(in, groups.vertical_ends[index][last]);
    return true;
}

/// Takes a group's vertical modes one at a time, up to the end of the line or one that is amiss. On
/// a dither its branches are predictable, so the next look-up need not wait for them.
[[gnu::always_inline]] inline bool take_verticals(std::size_t index, mode_cursor& at,
                                                  bit_reader& in) noexcept {
    const t4::mode_group_tables& groups = t4::mode_groups;
    const std::size_t verticals = groups.verticals[index];
    std::size_t taken = 0;
#pragma GCC unroll 4
    for (const std::int8_t offset : groups.shifts[index].offsets) {
        const column a1 = *at.b1 + offset;
        if (taken == verticals || a1 <= at.a0 || a1 > at.width) {
            break;
        }
        at.a0 = *at.next++ = a1;
        ++taken;
        if (a1 == at.width) {
            break;
        }
        // After VL, the element before the last b1 may be right of the new a0.
        if (at.b1[-1] > a1) {
            --at.b1;
        } else {
            ++at.b1;
            at.find_b1();
        }
    }
    if (taken == 0) [[unlikely]] {
        return false;
    }
    reader_access::consume(in, groups.vertical_ends[index][taken - 1]);
    return true;
}

template <kernel_tag Tag>
[[gnu::always_inline]] inline bool take_part_of_group(Tag set, mode_cursor& at,
                                                      bit_reader& in) noexcept {
    const std::size_t index = group_index(in.window());
    return take_end_of_line(set, index, at, in) || take_verticals(index, at, in);
}

/// Returns true if it has finished the line.
template <kernel_tag Tag>
[[gnu::always_inline]] inline bool read_modes_fast(Tag set, mode_cursor& at,
                                                   bit_reader& in) noexcept {
    while (in.can_refill_fast()) {
        std::size_t index = group_index(in.window());
        reader_access::refill_fast(in);
        if (take_groups(set, index, at, in)) {
            continue;
        }
        if (is_horizontal(index)) [[likely]] {
            if (take_simple_horizontal(at, in)) [[likely]] {
                continue;
            }
            if (!take_horizontal(at, in)) [[unlikely]] {
                return false;
            }
        } else if (!take_part_of_group(set, at, in)) [[unlikely]] {
            return false;
        }
        if (at.a0 == at.width) {
            return true;
        }
    }
    return false;
}

} // namespace pelpipe::detail
