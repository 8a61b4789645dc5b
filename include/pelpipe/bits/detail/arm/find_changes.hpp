#pragma once

#include <pelpipe/bits/detail/arm/vectors.hpp>
#include <pelpipe/bits/detail/find_changes.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace arm {

inline constexpr std::size_t block_bytes = 4 * sizeof(bytes16);

/// Marks the changing elements of a block of pels in `marks`, and returns a bit for each byte that
/// has any. The low bit of `before` is the pel to their left.
inline word mark_block(const std::uint8_t* block, std::uint8_t before,
                       std::uint8_t* marks) noexcept {
    // NEON cannot gather a bit from each lane. So each gets the value of its bit, and they are
    // added.
    constexpr bytes16 bit_of_lane{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    bytes16 left = all(before);
    const auto mark = [&](std::size_t vector) {
        const bytes16 pels = load(block + (vector * sizeof pels));
        const bytes16 changes = pels ^ shift_in(slide(left, pels), pels);
        store(marks + (vector * sizeof pels), changes);
        left = pels;
        return bytes16(changes != 0) & bit_of_lane;
    };
    const std::array busy{mark(0), mark(1), mark(2), mark(3)};
    const bytes16 fours = add_pairs(add_pairs(busy[0], busy[1]), add_pairs(busy[2], busy[3]));
    return words2(add_pairs(fours, fours))[0];
}

/// Appends the columns of the marks in the `busy` bytes of a block that starts at column `start`.
inline column* list_block(word busy, const std::uint8_t* marks, column start,
                          column* next) noexcept {
    for (; busy != 0; busy &= busy - 1) {
        const int i = std::countr_zero(busy);
        const std::size_t byte = marks[i];
        const column* const places = set_bits_of_byte.places[byte].data();
        const columns4 low = load(places);
        const columns4 high = load(places + 4);
        store(next, low + (start + (8 * i)));
        store(next + 4, high + (start + (8 * i)));
        next += set_bits_of_byte.count[byte];
    }
    return next;
}

} // namespace arm

/// As the portable form, it marks a block and then lists its busy bytes. The last block ends with
/// the row, and so may overlap the one before.
inline std::size_t find_changes(neon_tag /*set*/, const std::uint8_t* row, std::size_t width,
                                bool invert, column* changes) noexcept {
    using namespace arm;
    const std::size_t size = packed_size(width);
    if (size < block_bytes) {
        return find_changes(portable_tag{}, row, width, invert, changes);
    }
    std::array<std::uint8_t, block_bytes> marks;
    column* next = changes;
    for (std::size_t done = 0; done < size; done += block_bytes) {
        const std::size_t start = done + block_bytes <= size ? done : size - block_bytes;
        const std::uint8_t before = start == 0 ? std::uint8_t{invert} : row[start - 1];
        const word busy = mark_block(row + start, before, marks.data());
        const word not_done = ~word{0} << (done - start);
        next = list_block(busy & not_done, marks.data(), static_cast<column>(8 * start), next);
    }
    // The spare bits of the last byte are no pels.
    while (width % 8 != 0 && next != changes && next[-1] >= static_cast<column>(width)) {
        --next;
    }
    return static_cast<std::size_t>(next - changes);
}

} // namespace pelpipe::detail

#endif
