#pragma once

#include <pelpipe/bits/detail/find_changes.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

[[gnu::target("avx2")]] inline column* list_byte(avx2_tag /*set*/, std::size_t byte, column x,
                                                 column* next) noexcept {
    x86::columns8 places;
    std::memcpy(&places, &set_bits_of_byte.places[byte], sizeof places);
    places += x;
    std::memcpy(next, &places, sizeof places);
    return next + std::popcount(byte);
}

namespace x86 {

/// The vector forms take a row in spans of this many bytes: few enough for an offset to fit in a
/// byte.
inline constexpr std::size_t longest_span = 256;

/// Marks the changing elements of the 32 bytes from byte `i` of a row on. Returns a bit for each
/// byte that has any.
[[gnu::target("avx2")]] inline word mark_vector(const std::uint8_t* row, std::size_t i, bool invert,
                                                std::uint8_t* marks) noexcept {
    words4 pels;
    words4 left; // Each byte has the one before it in the row.
    std::memcpy(&pels, row + i, sizeof pels);
    if (i == 0) {
        // Nothing before the row may be read: the imaginary white pel takes its place.
        left = (pels << 8) | words4{word{invert}, row[7], row[15], row[23]};
    } else {
        std::memcpy(&left, row + i - 1, sizeof left);
    }
    constexpr word low7 = 0x7F7F7F7F7F7F7F7FU;
    const auto changes = bytes32(pels ^ (((pels >> 1) & low7) | ((left << 7) & ~low7)));
    std::memcpy(marks, &changes, sizeof changes);
    return ~top_bits(bytes32(changes == 0));
}

/// The same for those of the 32 bytes that are in a row of `size` bytes, which is at least 32.
/// The row's last vector ends with the row, so it may write up to 31 bytes before `marks`.
[[gnu::target("avx2")]] inline word mark_within(const std::uint8_t* row, std::size_t size,
                                                std::size_t i, bool invert,
                                                std::uint8_t* marks) noexcept {
    if (i + sizeof(bytes32) <= size) {
        return mark_vector(row, i, invert, marks);
    }
    const std::size_t overlap = i + sizeof(bytes32) - size;
    return i < size ? mark_vector(row, i - overlap, invert, marks - overlap) >> overlap : 0;
}

struct marked_block {
    static constexpr std::size_t margin = sizeof(bytes32); ///< For `mark_within`.

    /// The margin, the marks of the block's 64 bytes, and a 0.
    alignas(bytes32) std::array<std::uint8_t, margin + word_bits + 1> marks;
    word busy; ///< A bit for each byte that has any.
};

[[gnu::target("avx2")]] inline void mark_block(const std::uint8_t* row, std::size_t size,
                                               std::size_t i, bool invert,
                                               marked_block& block) noexcept {
    constexpr std::size_t half = sizeof(bytes32);
    std::uint8_t* const marks = &block.marks[marked_block::margin];
    const word first_half = mark_within(row, size, i, invert, marks);
    block.busy = first_half | (mark_within(row, size, i + half, invert, marks + half) << half);
    block.marks.back() = 0;
}

/// Appends the changing elements of a block that begins at pel `x`. It takes three bytes at a time,
/// which makes the end of the loop easier to predict. Once `busy` is 0, it lists the 0 at the end.
[[gnu::target("avx2")]] inline column* list_block(const marked_block& block, std::size_t x,
                                                  column* next) noexcept {
    for (word busy = block.busy; busy != 0;) {
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i, busy &= busy - 1) {
            const auto byte = static_cast<std::size_t>(std::countr_zero(busy));
            next = list_byte(avx2_tag{}, block.marks[marked_block::margin + byte],
                             static_cast<column>(x + (8 * byte)), next);
        }
    }
    return next;
}

/// The spare bits of a row's last byte are no pels. Returns how many changes are left without them.
inline std::size_t count_within(std::size_t width, const column* changes,
                                const column* end) noexcept {
    while (width % 8 != 0 && end != changes && end[-1] >= static_cast<column>(width)) {
        --end;
    }
    return static_cast<std::size_t>(end - changes);
}

} // namespace x86

/// As the portable form, but it marks all the blocks of a span before it lists any. After the
/// mispredicted end of one block's list, the marks of the next are then ready.
[[gnu::target("avx2")]] inline std::size_t find_changes(avx2_tag set, const std::uint8_t* row,
                                                        std::size_t width, bool invert,
                                                        column* changes) noexcept {
    using namespace x86;
    const std::size_t size = packed_size(width);
    if (size < sizeof(bytes32)) {
        return find_changes<avx2_tag>(set, row, width, invert, changes);
    }
    std::array<marked_block, longest_span / word_bits> blocks;
    column* next = changes;
    for (std::size_t start = 0; start < size; start += longest_span) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            mark_block(row, size, start + (word_bits * i), invert, blocks[i]);
        }
#pragma GCC unroll 4
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            next = list_block(blocks[i], (8 * start) + (block_pels * i), next);
        }
    }
    return count_within(width, changes, next);
}

namespace x86 {

inline constexpr auto byte_numbers = [] {
    std::array<std::uint8_t, byte_lanes> numbers{};
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        numbers[i] = static_cast<std::uint8_t>(i);
    }
    return numbers;
}();

/// The changing elements among 512 pels, with the leftmost of each byte in its lowest bit. Each
/// byte of `left` is the one before that of `pels`.
[[gnu::target("avx512bw,gfni")]] inline bytes64 changes_in_bytes(bytes64 pels,
                                                                 bytes64 left) noexcept {
    // Bit i becomes pel i of the byte XOR pel i - 1; bit 0 is just pel 0.
    constexpr word differences = 0x80C06030180C0603U;
    // Bit 0 becomes the last pel of the byte, and the others 0.
    constexpr word last_pel = 0x0100000000000000U;
    return transform(pels, differences) ^ transform(left, last_pel);
}

/// Appends the columns of the set bits of `marks`. Its byte i stands for the eight pels that are as
/// many bytes right of column `origin` as byte i of `offsets` says. `numbers` is `byte_numbers`.
[[gnu::target("avx512bw,avx512vbmi,avx512vbmi2")]] inline column*
list_eight_bytes(word marks, word offsets, column origin, bytes64 numbers, column* next) noexcept {
    const bytes64 set_bits = compress(numbers, marks);
    bytes64 bit = set_bits & 7;
    const bytes64 which_byte = bytes64(words8(set_bits) >> 3) & 7;
    bytes64 offset = permute(bytes64(words8{} + offsets), which_byte);
    const auto count = static_cast<std::size_t>(std::popcount(marks));
    for (std::size_t done = 0;;) {
        const columns16 columns = (widen(offset) << 3) + widen(bit) + origin;
        std::memcpy(next + done, &columns, sizeof columns);
        done += column_lanes;
        if (done >= count) {
            return next + count;
        }
        bit = permute(bit, numbers + column_lanes);
        offset = permute(offset, numbers + column_lanes);
    }
}

} // namespace x86

/// Most bytes of a page hold no changing element, so this uses VPCOMPRESSB twice. The first time
/// keeps the bytes that hold any, with their offsets. Eight of those then make the 64-bit mask of
/// the second, which picks the numbers of their set bits out of 0 to 63:
///
///     row                   00000000 00011100 00000000 11111111
///     changing elements     00000000 00010010 00000000 10000000
///     kept, with offsets             00010010 (1)      10000000 (3)
///     set bits              3, 6, 8: bits 3 and 6 of the first kept byte, and bit 0 of the second
///     columns               8 * 1 + 3, 8 * 1 + 6, 8 * 3 + 0
[[gnu::target("avx512bw,avx512vbmi,avx512vbmi2,gfni,bmi2")]] inline std::size_t
find_changes(avx512_tag /*set*/, const std::uint8_t* row, std::size_t width, bool invert,
             column* changes) noexcept {
    using namespace x86;
    if (width <= std::size_t{2} * word_bits) {
        // The two compressions take longer than all the work on a row of a word or two.
        return find_changes(avx2_tag{}, row, width, invert, changes);
    }
    bytes64 numbers;
    std::memcpy(&numbers, byte_numbers.data(), sizeof numbers);
    // Whole vectors are stored in these, so they have room to spare.
    std::array<std::uint8_t, longest_span + byte_lanes> marks;
    std::array<std::uint8_t, longest_span + (2 * byte_lanes)> offsets;
    const std::size_t size = packed_size(width);
    column* next = changes;
    for (std::size_t start = 0; start < size; start += longest_span) {
        std::size_t kept = 0;
        for (std::size_t i = start; i < size && i < start + longest_span; i += byte_lanes) {
            const word in_row = first_bytes(size - i);
            const bytes64 pels = load_masked(row + i, in_row);
            // Nothing before the row may be read: the imaginary white pel takes its place.
            const bytes64 left = i != 0 ? load_masked(row + i - 1, in_row)
                                        : bytes64(words8{word{invert}}) |
                                              (permute(pels, numbers - 1) & bytes64(numbers != 0));
            const bytes64 found = changes_in_bytes(pels, left);
            const word busy = nonzero(found) & in_row;
            const bytes64 busy_marks = compress(found, busy);
            const bytes64 busy_offsets = compress(numbers + static_cast<std::uint8_t>(i), busy);
            std::memcpy(&marks[kept], &busy_marks, sizeof busy_marks);
            std::memcpy(&offsets[kept], &busy_offsets, sizeof busy_offsets);
            kept += static_cast<std::size_t>(std::popcount(busy));
        }
        std::memset(&marks[kept], 0, sizeof(word));
        for (std::size_t i = 0; i < kept; i += sizeof(word)) {
            word eight_marks = 0;
            word eight_offsets = 0;
            std::memcpy(&eight_marks, &marks[i], sizeof eight_marks);
            std::memcpy(&eight_offsets, &offsets[i], sizeof eight_offsets);
            next = list_eight_bytes(eight_marks, eight_offsets, static_cast<column>(8 * start),
                                    numbers, next);
        }
    }
    return count_within(width, changes, next);
}

} // namespace pelpipe::detail

#endif
