#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/x86/compress_bits.hpp>
#include <pelpipe/bits/word.hpp>

#include <bit>

namespace pelpipe::detail {

constexpr unsigned count_ones(word bits) noexcept {
    return static_cast<unsigned>(std::popcount(bits));
}

/// The leftmost set bit of a word that has one.
constexpr word leftmost_one(word bits) noexcept {
    return (word{1} << 63) >> std::countl_zero(bits);
}

/// The bits of `bits` that `mask` selects, moved together at the left. The portable form takes a
/// step for each one among them, and prediction errors are few.
inline word compress_bits(portable_tag /*set*/, word bits, word mask) noexcept {
    word packed = 0;
    for (bits &= mask; bits != 0; bits &= bits - 1) {
        packed |= (word{1} << 63) >> count_ones(mask & (bits ^ (word{0} - bits)));
    }
    return packed;
}

/// The inverse: the leftmost bits of `packed`, spread over the places that `mask` selects. The
/// portable form takes a step for each stretch of the mask, up to the last one that gets a one.
inline word expand_bits(portable_tag /*set*/, word packed, word mask) noexcept {
    word bits = 0;
    for (packed &= leading_mask(count_ones(mask)); packed != 0;) {
        const int start = std::countl_zero(mask);
        const auto length = static_cast<unsigned>(std::countl_one(mask << start));
        bits |= (packed & leading_mask(length)) >> start;
        mask &= ~(leading_mask(length) >> start);
        packed = (packed << 1) << (length - 1);
    }
    return bits;
}

} // namespace pelpipe::detail
