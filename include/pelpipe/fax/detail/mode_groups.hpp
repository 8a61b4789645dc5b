#pragma once

#include <pelpipe/bits/detail/shift_changes.hpp>
#include <pelpipe/fax/detail/decode_tables.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::t4 {

/// The modes that the next bits of a two-dimensional line begin with: four vertical ones, or up to
/// three and then any pass modes. They follow the reference line if each b1 is simply the element
/// after the last, as it nearly always is. A length of 0 stands for bits that begin with neither
/// kind.
struct alignas(8) mode_group {
    std::uint8_t length = 0;
    std::uint8_t verticals = 0;
    std::uint8_t reference_steps = 0;                             ///< From b1 to the next b1.
    std::array<std::uint8_t, change_shift::size> vertical_ends{}; ///< The length up to each.
};

struct mode_group_tables {
    static constexpr unsigned index_bits = 10;

    std::array<mode_group, std::size_t{1} << index_bits> groups{};
    /// Each vertical mode's a1 - b1, and the runs that the reference line needs for the modes to
    /// follow it and to move rightwards. The last offset is that of the last mode.
    std::array<change_shift, std::size_t{1} << index_bits> shifts{};

    /// Adds every group that begins with these vertical modes. Longer ones overwrite shorter.
    // NOLINTNEXTLINE(misc-no-recursion): four deep, at compile time.
    constexpr void add_from(code_word code, const mode_group& group, const change_shift& shift) {
        const unsigned n = group.verticals;
        if (n == change_shift::size) {
            return;
        }
        add_passes(code, group, shift);
        int offset = -vertical_reach;
        for (const code_word vertical : vertical_codes) {
            if (const code_word longer = code.then(vertical); longer.length <= index_bits) {
                mode_group next = group;
                next.vertical_ends[n] = static_cast<std::uint8_t>(longer.length);
                next.reference_steps = ++next.verticals;
                const change_shift moved = with_vertical(shift, n, offset);
                put(longer, next, moved);
                add_from(longer, next, moved);
            }
            ++offset;
        }
    }

private:
    /// The new a1 must be right of the last, not left of the element before b1, and left of b2.
    static constexpr change_shift with_vertical(change_shift shift, unsigned n, int offset) {
        const int last = n != 0 && shift.offsets[n - 1] >= 0 ? shift.offsets[n - 1] + 1 : 0;
        if (offset < 0) {
            shift.least_runs[n] = static_cast<std::int8_t>(last - offset);
        }
        if (n + 1 < change_shift::size) {
            shift.least_runs[n + 1] = static_cast<std::int8_t>(offset > 0 ? offset + 1 : 1);
        }
        shift.offsets[n] = shift.offsets.back() = static_cast<std::int8_t>(offset);
        return shift;
    }

    constexpr void add_passes(code_word code, mode_group group, change_shift shift) {
        shift.offsets.back() = 0;
        for (code = code.then(pass_code); code.length <= index_bits; code = code.then(pass_code)) {
            group.reference_steps += 2;
            put(code, group, shift);
        }
    }

    constexpr void put(code_word code, mode_group group, const change_shift& shift) {
        group.length = static_cast<std::uint8_t>(code.length);
        spread(groups.data(), index_bits, code, group);
        spread(shifts.data(), index_bits, code, shift);
    }
};

inline constexpr mode_group_tables mode_groups = [] {
    mode_group_tables tables;
    tables.add_from({}, {}, {});
    return tables;
}();

} // namespace pelpipe::detail::t4
