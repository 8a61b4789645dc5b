#pragma once

#include <pelpipe/bits/detail/benes_network.hpp>
#include <pelpipe/bits/detail/delta_swaps.hpp>
#include <pelpipe/core/detail/compiled.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Bits are numbered from the left here, and the number of a bit in a string of words is its
/// address. The low digits of the address say where in its word the bit is.
inline constexpr unsigned digits_in_word = std::countr_zero(word_bits);

/// The bits of a word whose address has this binary digit set: 0101..., 0011..., 00001111....
constexpr word bits_with_digit(unsigned digit) noexcept {
    return ~word{0} / ((word{1} << (1U << digit)) + 1);
}

/// `deinterleaving_swaps` for a power of two, up to 64. Dividing by that only rotates the digits of
/// each address, and a delta swap can exchange any two digits. For four phases:
///
///                                     word     bit in the word
///     at first                        x7 x6    x5 x4 x3 x2 x1 x0
///     after the swaps between words   x1 x0    x5 x4 x3 x2 x7 x6
///     after those within words        x1 x0    x7 x6 x5 x4 x3 x2
template <compiled = compiled::on_use>
std::vector<delta_swap> rotating_swaps(std::size_t phases) {
    const auto phase_digits = static_cast<unsigned>(std::countr_zero(phases));
    // Which digit of the first address each digit now holds.
    std::array<unsigned, std::size_t{2} * digits_in_word> digits{};
    for (unsigned i = 0; i < digits.size(); ++i) {
        digits[i] = i;
    }
    std::vector<delta_swap> swaps;
    for (unsigned i = phase_digits; i-- != 0;) {
        const std::uint32_t apart = 1U << i;
        for (std::uint32_t w = 0; w < phases; ++w) {
            if ((w & apart) == 0) {
                swaps.push_back({bits_with_digit(i), w, w + apart, apart});
            }
        }
        std::swap(digits[digits_in_word + i], digits[i]);
    }
    // A selection sort of the digits within each word.
    for (std::uint32_t w = 0; w < phases; ++w) {
        auto sorted = digits;
        for (unsigned i = 0; i < digits_in_word; ++i) {
            const unsigned wanted = i + phase_digits;
            for (unsigned j = i + 1; sorted[i] != wanted; ++j) {
                if (sorted[j] == wanted) {
                    const word mask = bits_with_digit(j) & ~bits_with_digit(i);
                    swaps.push_back({mask, w, w, (1U << j) - (1U << i)});
                    std::swap(sorted[i], sorted[j]);
                }
            }
        }
    }
    return swaps;
}

/// The swaps that send bit x of a string of `phases` words to bit x / phases of word x % phases.
template <compiled = compiled::on_use>
std::vector<delta_swap> deinterleaving_swaps(std::size_t phases) {
    if (std::has_single_bit(phases) && phases <= word_bits) {
        return rotating_swaps(phases);
    }
    // A Benes network numbers the bits of a word from the right. XOR with this converts.
    constexpr std::size_t from_left = word_bits - 1;
    std::vector<std::uint32_t> sources = unmoved_bits(phases);
    for (std::size_t x = 0; x < phases * word_bits; ++x) {
        const std::size_t target = (x % phases * word_bits) + (x / phases);
        sources[target ^ from_left] = static_cast<std::uint32_t>(x ^ from_left);
    }
    return benes_swaps(std::move(sources));
}

} // namespace pelpipe::detail
