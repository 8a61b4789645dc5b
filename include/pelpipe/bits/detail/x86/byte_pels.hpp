#pragma once

#include <pelpipe/bits/detail/byte_pels.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <cstdint>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace x86 {

/// A set bit for each of 32 bytes that is 0. Stored, the result is a packed row.
[[gnu::target("avx2")]] inline word zero_bytes(const std::uint8_t* bytes) noexcept {
    bytes32 v;
    std::memcpy(&v, bytes, sizeof v);
    return top_bits(reverse_each_eight(bytes32(v == 0)));
}

} // namespace x86

[[gnu::target("avx2")]] inline word pack_byte_pels(avx2_tag /*set*/,
                                                   const std::uint8_t* bytes) noexcept {
    return ~reverse_bytes(x86::zero_bytes(bytes) | (x86::zero_bytes(bytes + 32) << 32));
}

[[gnu::target("avx2")]] inline void unpack_byte_pels(avx2_tag /*set*/, word pels, std::uint8_t one,
                                                     std::uint8_t* bytes) noexcept {
    using namespace x86;
    // Each byte takes the byte of the word that holds its pel, and tests its own bit there.
    constexpr word each = low_bit_of_each_byte;
    constexpr words4 left_half{7 * each, 6 * each, 5 * each, 4 * each};
    constexpr words4 right_half{3 * each, 2 * each, each, 0};
    const auto own_bit = bytes32(words4{} + 0x0102040810204080U);
    const auto copies = bytes32(words4{} + pels);
    const auto left =
        bytes32((shuffle_halves(copies, bytes32(left_half)) & own_bit) == own_bit) & one;
    const auto right =
        bytes32((shuffle_halves(copies, bytes32(right_half)) & own_bit) == own_bit) & one;
    std::memcpy(bytes, &left, sizeof left);
    std::memcpy(bytes + sizeof left, &right, sizeof right);
}

} // namespace pelpipe::detail

#endif
