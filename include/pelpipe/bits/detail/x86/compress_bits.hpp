#pragma once

#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/word.hpp>

#include <bit>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// BMI2's PEXT and PDEP keep the packed bits at the right of a word, and the library keeps them at
/// the left, so each takes a shift too. An empty mask would make that a shift by 64; hence the `%`.
namespace pelpipe::detail {

inline word compress_bits(pext_tag /*set*/, word bits, word mask) noexcept {
    asm("pext {%1, %0, %0|%0, %0, %1}" : "+r"(bits) : "r"(mask));
    return bits << ((word_bits - static_cast<unsigned>(std::popcount(mask))) % word_bits);
}

inline word expand_bits(pext_tag /*set*/, word packed, word mask) noexcept {
    packed >>= (word_bits - static_cast<unsigned>(std::popcount(mask))) % word_bits;
    asm("pdep {%1, %0, %0|%0, %0, %1}" : "+r"(packed) : "r"(mask));
    return packed;
}

} // namespace pelpipe::detail

#endif
