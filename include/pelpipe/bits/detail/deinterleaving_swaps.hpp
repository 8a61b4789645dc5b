#pragma once

#include <pelpipe/bits/detail/benes_network.hpp>
#include <pelpipe/bits/detail/delta_swaps.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Sends bit x of `phases` words, counted from the left, to place x / phases of word x % phases.
/// For a power of two that only rotates the binary digits of x, which takes one swap a digit.
inline std::vector<delta_swap> rotating_swaps(std::size_t phases) {
    constexpr unsigned inner = 6; // The digits of a place within a word.
    const auto outer = static_cast<unsigned>(std::countr_zero(phases));
    // The bits of a word whose place, counted from the left, has this digit set.
    const auto where_set = [](unsigned digit) {
        return ~word{0} / ((word{1} << (1U << digit)) + 1);
    };
    std::array<unsigned, 2 * inner> digits{};
    for (unsigned i = 0; i < digits.size(); ++i) {
        digits[i] = i;
    }
    std::vector<delta_swap> swaps;
    for (unsigned i = inner + outer; i-- > inner;) {
        const std::uint32_t apart = 1U << (i - inner);
        for (std::uint32_t w = 0; w < phases; ++w) {
            if ((w & apart) == 0) {
                swaps.push_back({where_set(i - inner), w, w + apart, apart});
            }
        }
        std::swap(digits[i], digits[i - inner]);
    }
    for (std::uint32_t w = 0; w < phases; ++w) {
        auto placed = digits;
        for (unsigned i = 0; i < inner; ++i) {
            for (unsigned j = i + 1; placed[i] != i + outer; ++j) {
                if (placed[j] == i + outer) {
                    swaps.push_back({where_set(j) & ~where_set(i), w, w, (1U << j) - (1U << i)});
                    std::swap(placed[i], placed[j]);
                }
            }
        }
    }
    return swaps;
}

/// The same for any number of phases.
inline std::vector<delta_swap> deinterleaving_swaps(std::size_t phases) {
    if (std::has_single_bit(phases) && phases <= word_bits) {
        return rotating_swaps(phases);
    }
    constexpr std::size_t from_left = word_bits - 1;
    std::vector<std::uint32_t> sources = unmoved_bits(phases);
    for (std::size_t x = 0; x < phases * word_bits; ++x) {
        const std::size_t place = (x % phases * word_bits) + (x / phases);
        sources[place ^ from_left] = static_cast<std::uint32_t>(x ^ from_left);
    }
    return benes_swaps(std::move(sources));
}

} // namespace pelpipe::detail
