#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace pelpipe::detail {

/// The changing elements among 64 pels. The low bit of `before` is the pel to their left.
constexpr word changes_in(word pels, word before) noexcept {
    return pels ^ ((pels >> 1) | (before << 63));
}

/// For each byte, how many bits are set and where, from the left.
struct byte_places {
    std::array<std::array<column, 8>, 256> places{};
    std::array<std::uint8_t, 256> count{};
};

inline constexpr byte_places set_bits_of_byte = [] {
    byte_places table;
    for (unsigned byte = 0; byte < 256; ++byte) {
        column* next = table.places[byte].data();
        for (column bit = 0; bit < 8; ++bit) {
            if (((byte << bit) & 0x80U) != 0) {
                *next++ = bit;
            }
        }
        table.count[byte] = static_cast<std::uint8_t>(next - table.places[byte].data());
    }
    return table;
}();

/// Appends the places of the set bits of a byte whose leftmost is at `x`. It always writes eight
/// entries, which compilers do with a vector addition, and has no branch to mispredict.
inline column* list_byte(portable_tag /*set*/, std::size_t byte, column x, column* next) noexcept {
    std::array<column, 8> places = set_bits_of_byte.places[byte];
    for (column& place : places) {
        place += x;
    }
    std::memcpy(next, places.data(), sizeof places);
    return next + set_bits_of_byte.count[byte];
}

/// The same for a word.
inline column* list_word(word bits, std::size_t x, column* next) noexcept {
    for (bits = reverse_bytes(bits); bits != 0;) {
        constexpr unsigned whole_bytes = word_bits - 8; // As a mask, it rounds down to a byte.
        const auto shift = static_cast<unsigned>(std::countr_zero(bits)) & whole_bytes;
        next = list_byte(portable_tag{}, (bits >> shift) & 0xFFU, static_cast<column>(x + shift),
                         next);
        bits &= ~word{0xFF} << shift;
    }
    return next;
}

/// Bit i says whether byte i of `bits`, from the left, is not zero.
constexpr word nonzero_bytes(word bits) noexcept {
    constexpr word low7 = 0x7F7F7F7F7F7F7F7FU;
    const word flags = ((((bits & low7) + low7) | bits) & ~low7) >> 7;
    // The product gathers the low bit of every byte in its top byte.
    return (flags * 0x8040201008040201U) >> 56;
}

/// How many of the rows after row `y` have the same bytes as it.
inline std::size_t count_repeats(const bilevel_view& rows, std::size_t y) noexcept {
    const std::span<const std::uint8_t> first = rows.row(y);
    std::size_t next = y + 1;
    if (first.size() <= sizeof(word)) {
        const word pels = load_word(first, 0);
        while (next < rows.height() && load_word(rows.row(next), 0) == pels) {
            ++next;
        }
    } else {
        while (next < rows.height() &&
               std::memcmp(rows.row(next).data(), first.data(), first.size()) == 0) {
            ++next;
        }
    }
    return next - y - 1;
}

/// The kernels take this many pels at a time: a byte of them for each bit of a word.
inline constexpr std::size_t block_pels = std::size_t{8} * word_bits;

/// Marks the changing elements of the `count` pels at `x`, at most a block, in `marks`.
/// Returns a bit for each byte of `marks` that has any.
inline word mark_changes(portable_tag /*set*/, std::span<const std::uint8_t> row, std::size_t x,
                         std::size_t count, word before, std::uint8_t* marks) noexcept {
    word busy = 0;
    for (std::size_t i = 0; i < count; i += word_bits) {
        const word pels = load_word(row, (x + i) / 8);
        const word changes = changes_in(pels, before) & leading_mask(count - i);
        store_word(marks + (i / 8), changes);
        busy |= nonzero_bytes(changes) << (i / 8);
        before = pels;
    }
    return busy;
}

/// Lists the changing elements of a row, a block at a time. It first marks them as bits and notes
/// the bytes that have any, then turns only those bytes into columns. That leaves one loop of
/// unpredictable length for each block, rather than one for each word.
template <kernel_tag Tag>
std::size_t find_changes(Tag set, const std::uint8_t* row, std::size_t width, bool invert,
                         column* changes) noexcept {
    const std::span<const std::uint8_t> bytes{row, packed_size(width)};
    std::array<std::uint8_t, block_pels / 8> marks;
    column* next = changes;
    for (std::size_t x = 0; x < width; x += block_pels) {
        const std::size_t count = width - x < block_pels ? width - x : block_pels;
        const word before = x == 0 ? word{invert} : row[(x / 8) - 1];
        word busy = mark_changes(set, bytes, x, count, before, marks.data());
        for (; busy != 0; busy &= busy - 1) {
            const auto i = static_cast<std::size_t>(std::countr_zero(busy));
            next = list_byte(set, marks[i], static_cast<column>(x + (8 * i)), next);
        }
    }
    return static_cast<std::size_t>(next - changes);
}

} // namespace pelpipe::detail
