#pragma once

#include <pelpipe/bits/detail/find_changes.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/word.hpp>

#include <cstddef>
#include <cstdint>

/// Between 64 pels in a word and the same pels in a byte each.
namespace pelpipe::detail {

inline constexpr word low_bit_of_each_byte = 0x0101010101010101U;

/// A bit for each of eight bytes that is not 0, the leftmost in the top bit.
constexpr std::uint8_t pack_eight(word bytes) noexcept {
    return static_cast<std::uint8_t>(nonzero_bytes(reverse_bytes(bytes)));
}

/// The reverse, with bytes of 0 and 1. Each of eight copies of `bits` keeps another bit, and adding
/// 0x7F carries that to the top of its byte.
constexpr word unpack_eight(std::uint8_t bits) noexcept {
    const word own_bits = (bits * low_bit_of_each_byte) & 0x8040201008040201U;
    return ((own_bits + (0x7F * low_bit_of_each_byte)) >> 7) & low_bit_of_each_byte;
}

/// A set bit for each of 64 bytes that is not 0.
inline word pack_byte_pels(portable_tag /*set*/, const std::uint8_t* bytes) noexcept {
    word pels = 0;
    for (std::size_t i = 0; i < word_bits; i += 8) {
        pels = (pels << 8) | pack_eight(load_word(bytes + i));
    }
    return pels;
}

/// Writes 64 bytes: `one` for each set bit of `pels`, and 0 for the others.
inline void unpack_byte_pels(portable_tag /*set*/, word pels, std::uint8_t one,
                             std::uint8_t* bytes) noexcept {
    for (std::size_t i = 0; i < word_bits; i += 8, pels <<= 8) {
        store_word(bytes + i, unpack_eight(static_cast<std::uint8_t>(pels >> 56)) * one);
    }
}

} // namespace pelpipe::detail
