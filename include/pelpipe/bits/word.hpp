#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace pelpipe {

/// Which bit of a byte comes first. TIFF calls these FillOrder 1 and 2.
enum class bit_order : std::uint8_t { msb_first, lsb_first };

/// Sixty-four pels, the leftmost in the most significant bit.
using word = std::uint64_t;
inline constexpr unsigned word_bits = 64;

namespace detail {

constexpr word reverse_bytes(word w) noexcept {
#if defined(__GNUC__)
    return __builtin_bswap64(w);
#else
    w = ((w & 0x00FF00FF00FF00FFU) << 8) | ((w >> 8) & 0x00FF00FF00FF00FFU);
    w = ((w & 0x0000FFFF0000FFFFU) << 16) | ((w >> 16) & 0x0000FFFF0000FFFFU);
    return (w << 32) | (w >> 32);
#endif
}

/// Turns eight bytes of one `bit_order` into the other.
constexpr word reverse_bits_in_bytes(word w) noexcept {
    w = ((w & 0x5555555555555555U) << 1) | ((w >> 1) & 0x5555555555555555U);
    w = ((w & 0x3333333333333333U) << 2) | ((w >> 2) & 0x3333333333333333U);
    return ((w & 0x0F0F0F0F0F0F0F0FU) << 4) | ((w >> 4) & 0x0F0F0F0F0F0F0F0FU);
}

constexpr word reverse_bits(word w) noexcept { return reverse_bytes(reverse_bits_in_bytes(w)); }

} // namespace detail

/// A word whose leftmost `count` bits are set, for `count` up to 64.
constexpr word leading_mask(std::size_t count) noexcept {
    return count >= word_bits ? ~word{0} : ~(~word{0} >> count);
}

namespace detail {

/// Each bit becomes the XOR of itself and all bits to its left: changing elements become pels.
constexpr word prefix_xor(word w) noexcept {
    w ^= w >> 1;
    w ^= w >> 2;
    w ^= w >> 4;
    w ^= w >> 8;
    w ^= w >> 16;
    return w ^ (w >> 32);
}

} // namespace detail

/// Eight bytes at any alignment, the first in the most significant place.
inline word load_word(const std::uint8_t* bytes) noexcept {
    word w = 0;
    std::memcpy(&w, bytes, sizeof w);
    return std::endian::native == std::endian::little ? detail::reverse_bytes(w) : w;
}

inline void store_word(std::uint8_t* bytes, word w) noexcept {
    w = std::endian::native == std::endian::little ? detail::reverse_bytes(w) : w;
    std::memcpy(bytes, &w, sizeof w);
}

/// The word that starts at byte `first` of `row`. Bytes past the row's end read as zeros.
inline word load_word(std::span<const std::uint8_t> row, std::size_t first) noexcept {
    if (first + 8 <= row.size()) {
        return load_word(row.data() + first);
    }
    if (row.size() >= 8 && first < row.size()) {
        return load_word(row.data() + row.size() - 8) << (8 * (first + 8 - row.size()));
    }
    word w = 0;
    for (std::size_t i = first; i < row.size(); ++i) {
        w |= word{row[i]} << (56 - (8 * (i - first)));
    }
    return w;
}

/// Stores as much of `w` as fits in `row` from byte `first` on.
inline void store_word(std::span<std::uint8_t> row, std::size_t first, word w) noexcept {
    if (first + 8 <= row.size()) {
        store_word(row.data() + first, w);
        return;
    }
    for (std::size_t i = first; i < row.size(); ++i) {
        row[i] = static_cast<std::uint8_t>(w >> (56 - (8 * (i - first))));
    }
}

namespace detail {

/// Turns `bytes` from one `bit_order` into the other.
inline void reverse_bits_in_bytes(std::span<std::uint8_t> bytes) noexcept {
    for (std::size_t i = 0; i < bytes.size(); i += 8) {
        store_word(bytes, i, reverse_bits_in_bytes(load_word(bytes, i)));
    }
}

} // namespace detail

} // namespace pelpipe
