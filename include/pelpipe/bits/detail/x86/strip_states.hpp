#pragma once

#include <pelpipe/bits/detail/strip_states.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace x86 {

using states16 [[gnu::vector_size(32)]] = std::uint16_t;

/// Two neighbouring words, in each half of a vector.
[[gnu::target("avx2")]] inline states16 load_twice(const word* from) noexcept {
    states16 both; // NOLINT(misc-const-correctness): asm writes it.
    asm("vbroadcasti128 {(%1), %0|%0, [%1]}" : "=x"(both) : "r"(from), "m"(from[0]), "m"(from[1]));
    return both;
}

/// For each of the 16 pels from byte `Byte` of the second word on, the byte that holds it and the
/// byte before.
template <unsigned Byte>
[[gnu::target("avx2")]] states16 byte_pairs(states16 two_words) noexcept {
    // In memory a word's first byte of pels is its last, and the word before ends in byte 0.
    constexpr std::uint16_t first = ((16 - Byte) % 16 << 8) | (15 - Byte);
    constexpr std::uint16_t second = ((15 - Byte) << 8) | (14 - Byte);
    constexpr states16 places{first,  first,  first,  first,  first,  first,  first,  first,
                              second, second, second, second, second, second, second, second};
    states16 pairs; // NOLINT(misc-const-correctness): asm writes it.
    asm("vpshufb {%2, %1, %0|%0, %1, %2}" : "=x"(pairs) : "x"(two_words), "x"(places));
    return pairs;
}

} // namespace x86

[[gnu::target("avx2")]] inline void strip_states(avx2_tag /*set*/,
                                                 std::span<const pel_strip> strips,
                                                 std::size_t index,
                                                 std::uint16_t* states) noexcept {
    using x86::states16;
    constexpr states16 steps{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    states16 first{};
    states16 second{};
    states16 third{};
    states16 fourth{};
    for (const pel_strip& strip : strips) {
        const states16 pels = x86::load_twice(strip.line + index - 1);
        const states16 to_top = steps << strip.to_top();
        const unsigned to_place = strip.to_place();
        const states16 mask = states16{} + static_cast<std::uint16_t>(strip.mask());
        first |= ((x86::byte_pairs<0>(pels) * to_top) >> to_place) & mask;
        second |= ((x86::byte_pairs<2>(pels) * to_top) >> to_place) & mask;
        third |= ((x86::byte_pairs<4>(pels) * to_top) >> to_place) & mask;
        fourth |= ((x86::byte_pairs<6>(pels) * to_top) >> to_place) & mask;
    }
    std::memcpy(states, &first, sizeof first);
    std::memcpy(states + 16, &second, sizeof second);
    std::memcpy(states + 32, &third, sizeof third);
    std::memcpy(states + 48, &fourth, sizeof fourth);
}

} // namespace pelpipe::detail

#endif
