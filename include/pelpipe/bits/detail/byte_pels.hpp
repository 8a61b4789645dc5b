#pragma once

#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/word.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

/// Between 64 pels in a word and the same pels in a byte each.
namespace pelpipe::detail {

inline constexpr word low_bit_of_each_byte = 0x0101010101010101U;

/// For each of 64 pels, its bit in its byte of a packed row.
inline constexpr auto bit_of_pel = [] {
    std::array<std::uint8_t, word_bits> bits{};
    for (std::size_t x = 0; x < bits.size(); ++x) {
        bits[x] = static_cast<std::uint8_t>(0x80U >> (x % 8));
    }
    return bits;
}();

/// For each byte of a packed row, its eight pels as bytes of 0 or 1.
inline constexpr auto pels_of_byte = [] {
    std::array<std::array<std::uint8_t, 8>, 256> pels{};
    for (unsigned byte = 0; byte < 256; ++byte) {
        std::uint8_t* const eight = pels[byte].data();
        for (unsigned x = 0; x < 8; ++x) {
            eight[x] = (byte >> (7 - x)) & 1U;
        }
    }
    return pels;
}();

/// A set bit for each of 64 bytes that is not 0.
inline word pack_byte_pels(portable_tag /*set*/, const std::uint8_t* bytes) noexcept {
    // Compilers do this loop with vectors.
    std::array<std::uint8_t, word_bits> bits;
    for (std::size_t x = 0; x < word_bits; ++x) {
        bits[x] = bit_of_pel[x] & (bytes[x] != 0 ? 0xFF : 0);
    }
    word pels = 0;
#pragma GCC unroll 8
    for (std::size_t x = 0; x < word_bits; x += 8) {
        word eight = 0;
        std::memcpy(&eight, &bits[x], sizeof eight);
        // The product adds up the eight bytes in its top byte.
        pels = (pels << 8) | ((eight * low_bit_of_each_byte) >> 56);
    }
    return pels;
}

/// Writes 64 bytes: `one` for each set bit of `pels`, and 0 for the others.
inline void unpack_byte_pels(portable_tag /*set*/, word pels, std::uint8_t one,
                             std::uint8_t* bytes) noexcept {
#pragma GCC unroll 8
    for (std::size_t x = 0; x < word_bits; x += 8) {
        word eight = 0;
        std::memcpy(&eight, &pels_of_byte[(pels >> (56 - x)) & 0xFF], sizeof eight);
        eight *= one;
        std::memcpy(bytes + x, &eight, sizeof eight);
    }
}

} // namespace pelpipe::detail
