#pragma once

#include <pelpipe/bits/detail/delta_swaps.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/detail/compiled.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

/// Turns any permutation of n bits into delta swaps, by way of a Benes network. That is a column of
/// switches, each of which may exchange two bits n/2 apart; then a network of half the size for the
/// lower half of the bits and another for the upper; then a second column like the first:
///
///     entry, n/2 apart -+- [ network for bits n/2 to n - 1 ] -+- exit, n/2 apart
///                       +- [ network for bits 0 to n/2 - 1 ] -+
///
/// Unfolded, the columns have the distances n/2, ..., 2, 1, 1, 2, ..., n/2, and each takes one
/// delta swap for each word or pair of words. Here bit `i` is `1 << i % 64` of word `i / 64`.
namespace pelpipe::detail {

/// The two columns of switches at one distance. A set bit marks the lower end of a swap.
struct benes_columns {
    std::uint32_t distance = 0;
    std::vector<word> entry;
    std::vector<word> exit;
};

/// Sets the two columns at `distance` by the looping algorithm. Output `i` is to get input
/// `sources[i]`; on return, `sources` says the same of the smaller networks between the columns.
///
/// The two bits of a switch must go through different halves. So sending one input through the
/// lower half forces its neighbour at the exit through the upper, which forces that one's neighbour
/// at the entry through the lower, and so on until the loop closes.
inline benes_columns set_switches(std::span<std::uint32_t> sources, std::uint32_t distance) {
    const std::size_t words = sources.size() / word_bits;
    benes_columns columns{distance, std::vector<word>(words), std::vector<word>(words)};
    std::vector<std::uint32_t> targets(sources.size());
    std::uint32_t crossed = 0; // Has `distance` set if any bit must change halves.
    for (std::uint32_t i = 0; i < sources.size(); ++i) {
        targets[sources[i]] = i;
        crossed |= sources[i] ^ i;
    }
    if ((crossed & distance) == 0) {
        return columns;
    }
    // A switch is set if its upper end is the one that uses the lower half.
    const auto lead_to_lower_half = [distance](std::span<word> column, std::uint32_t end) {
        const std::uint32_t at = end & ~distance;
        column[at / word_bits] |= word{at != end ? 1U : 0U} << (at % word_bits);
    };
    constexpr std::uint32_t routed = ~std::uint32_t{0};
    for (std::uint32_t start = 0; start < sources.size(); ++start) {
        for (std::uint32_t lower = start; targets[lower] != routed;) {
            const std::uint32_t target = std::exchange(targets[lower], routed);
            const std::uint32_t upper = sources[target ^ distance];
            targets[upper] = routed;
            lead_to_lower_half(columns.entry, lower);
            lead_to_lower_half(columns.exit, target);
            sources[target & ~distance] = lower & ~distance;
            sources[target | distance] = upper | distance;
            lower = upper ^ distance;
        }
    }
    return columns;
}

/// The swaps after which bit `i` is what bit `sources[i]` was, in a string whose number of words is
/// a power of two. Swaps that move nothing are left out, and those within a word come together.
template <compiled = compiled::on_use>
std::vector<delta_swap> benes_swaps(std::vector<std::uint32_t> sources) {
    const auto words = static_cast<std::uint32_t>(sources.size() / word_bits);
    std::vector<benes_columns> columns;
    for (std::uint32_t distance = words * word_bits / 2; distance != 0; distance /= 2) {
        columns.push_back(set_switches(sources, distance));
    }
    std::vector<delta_swap> swaps;
    const auto add = [&](std::span<const word> column, std::uint32_t distance, std::uint32_t first,
                         std::uint32_t last) {
        for (std::uint32_t w = first; w < last; ++w) {
            if (column[w] != 0) {
                swaps.push_back({column[w], w, w + (distance / word_bits), distance % word_bits});
            }
        }
    };
    // The first columns exchange bits between words. The rest stay within a word, so each word
    // can go through all of them before the next.
    const auto between_words = static_cast<std::size_t>(std::countr_zero(words));
    for (std::size_t i = 0; i < between_words; ++i) {
        add(columns[i].entry, columns[i].distance, 0, words);
    }
    for (std::uint32_t w = 0; w < words; ++w) {
        for (std::size_t i = between_words; i < columns.size(); ++i) {
            add(columns[i].entry, columns[i].distance, w, w + 1);
        }
        for (std::size_t i = columns.size(); i-- > between_words;) {
            add(columns[i].exit, columns[i].distance, w, w + 1);
        }
    }
    for (std::size_t i = between_words; i-- > 0;) {
        add(columns[i].exit, columns[i].distance, 0, words);
    }
    return swaps;
}

/// The `sources` of a network that moves nothing, with room for `words` words.
inline std::vector<std::uint32_t> unmoved_bits(std::size_t words) {
    std::vector<std::uint32_t> sources(std::bit_ceil(words) * word_bits);
    for (std::uint32_t i = 0; i < sources.size(); ++i) {
        sources[i] = i;
    }
    return sources;
}

} // namespace pelpipe::detail
