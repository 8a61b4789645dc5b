#pragma once

#include <pelpipe/bits/detail/shift_changes.hpp>
#include <pelpipe/fax/detail/decode_tables.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::t4 {

/// The coding modes that the next bits of a two-dimensional line begin with: four vertical ones, or
/// up to three and then any pass modes.
///
/// After a vertical mode, the new b1 is nearly always the element after the old one. The modes are
/// then *in step* with the reference line, and one vector addition decodes them all:
///
///     bits                    1      011     010     1
///     modes                   V(0)   VR(1)   VL(1)   V(0)
///     reference, from b1 on   10     14      20      31
///     offsets                 0      +1      -1      0
///     coding line             10     15      19      31
///
/// They are in step if each run of the reference line is long enough for the offsets at its ends,
/// which `shift_changes` checks at the same time.
struct mode_group {
    std::uint8_t verticals = 0;  ///< How many of the modes are vertical.
    std::uint8_t b1_advance = 0; ///< One element for each vertical mode, and two for each pass.
    std::array<std::uint8_t, change_shift::size> vertical_ends{}; ///< The length up to each.
};

struct mode_group_tables {
    /// As many as fast_path.hpp allows. The tables take 15 KiB.
    static constexpr unsigned index_bits = 10;
    static constexpr std::size_t size = std::size_t{1} << index_bits;

    // A table for each member, since one of bytes is the quickest to look up.
    std::array<std::uint8_t, size> lengths{}; ///< In bits; 0 for bits that begin no group.
    std::array<std::uint8_t, size> verticals{};
    std::array<std::uint8_t, size> b1_advances{};
    std::array<std::array<std::uint8_t, change_shift::size>, size> vertical_ends{};
    /// Each vertical mode's a1 - b1, and the runs that the reference line needs for the modes to be
    /// in step. The last offset is always that of the group's last mode, and 0 for a pass.
    std::array<change_shift, size> shifts{};

    /// Adds every group that begins with these vertical modes. Longer ones go in first.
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
                next.b1_advance = ++next.verticals;
                const change_shift moved = with_vertical(shift, n, offset);
                add_from(longer, next, moved);
                put(longer, next, moved);
            }
            ++offset;
        }
    }

private:
    /// Makes mode `n` the vertical one with this a1 - b1.
    static constexpr change_shift with_vertical(change_shift shift, unsigned n, int offset) {
        // An a1 left of b1 must still be right of a0, and not left of the element before b1. This
        // is the least distance from that element to a1.
        const int clearance = n != 0 && shift.offsets[n - 1] >= 0 ? shift.offsets[n - 1] + 1 : 0;
        if (offset < 0) {
            shift.least_runs[n] = static_cast<std::int8_t>(clearance - offset);
        }
        // For b2 to be the next b1, it must be right of both a1 and b1.
        if (n + 1 < change_shift::size) {
            shift.least_runs[n + 1] = static_cast<std::int8_t>(offset > 0 ? offset + 1 : 1);
        }
        shift.offsets[n] = shift.offsets.back() = static_cast<std::int8_t>(offset);
        return shift;
    }

    /// Adds the groups in which one or more pass modes follow these vertical ones.
    // NOLINTNEXTLINE(misc-no-recursion): two deep, at compile time.
    constexpr void add_passes(code_word code, mode_group group, change_shift shift) {
        if (const code_word longer = code.then(pass_code); longer.length <= index_bits) {
            group.b1_advance += 2;
            shift.offsets.back() = 0;
            add_passes(longer, group, shift);
            put(longer, group, shift);
        }
    }

    /// Fills the entries that begin with `code`, but for those that a longer group has taken.
    constexpr void put(code_word code, const mode_group& group, const change_shift& shift) {
        const unsigned free_bits = index_bits - code.length;
        std::uint8_t* const length = lengths.data();
        std::uint8_t* const vertical = verticals.data();
        std::uint8_t* const b1_advance = b1_advances.data();
        auto* const ends = vertical_ends.data();
        change_shift* const moves = shifts.data();
        for (std::uint32_t i = code.bits << free_bits; i >> free_bits == code.bits; ++i) {
            if (length[i] == 0) {
                length[i] = static_cast<std::uint8_t>(code.length);
                vertical[i] = group.verticals;
                b1_advance[i] = group.b1_advance;
                ends[i] = group.vertical_ends;
                moves[i] = shift;
            }
        }
    }
};

inline constexpr mode_group_tables mode_groups = [] {
    mode_group_tables tables;
    tables.add_from({}, {}, {});
    return tables;
}();

} // namespace pelpipe::detail::t4
