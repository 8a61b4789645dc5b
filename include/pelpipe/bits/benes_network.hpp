#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/delta_swaps.hpp>
#include <pelpipe/bits/word.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

enum class permuting : std::uint8_t { forward, inverse };

/// Any permutation of the bits of a string of words, as delta swaps. A Benes network of n bits
/// swaps at distances n/2, ..., 2, 1, 2, ..., n/2; the swaps that move nothing are left out.
class benes_network {
public:
    benes_network() = default;

    /// Bit `i` of the result is bit `sources[i]`, where bit `i` is `1 << i % 64` of word `i / 64`.
    /// The number of words is a power of two.
    benes_network(std::vector<std::uint32_t> sources, kernels set)
        : words_(sources.size() / word_bits), kernels_(usable_kernels(set)) {
        std::vector<column_pair> columns;
        for (std::size_t distance = sources.size() / 2; distance != 0; distance /= 2) {
            columns.push_back(split(sources, static_cast<std::uint32_t>(distance)));
        }
        const std::size_t between_words = columns.size() - std::bit_width(word_bits - 1);
        for (std::size_t i = 0; i < between_words; ++i) {
            add(columns[i].entry, columns[i].distance, 0, words_);
        }
        for (std::size_t w = 0; w < words_; ++w) {
            for (std::size_t i = between_words; i < columns.size(); ++i) {
                add(columns[i].entry, columns[i].distance, w, w + 1);
            }
            for (std::size_t i = columns.size(); i-- > between_words;) {
                add(columns[i].exit, columns[i].distance, w, w + 1);
            }
        }
        for (std::size_t i = between_words; i-- > 0;) {
            add(columns[i].exit, columns[i].distance, 0, words_);
        }
        inverse_.assign(forward_.rbegin(), forward_.rend());
    }

    [[nodiscard]] std::size_t words() const noexcept { return words_; }

    void apply(permuting way, word_lanes& strings, std::size_t lanes) const noexcept {
        apply_swaps(way == permuting::forward ? forward_ : inverse_, strings, lanes, kernels_);
    }

private:
    /// The two columns of switches at one distance. A set bit marks the lower end of a swap.
    struct column_pair {
        std::uint32_t distance = 0;
        std::vector<word> entry;
        std::vector<word> exit;
    };

    /// Sets the outer switches so that no bit has to cross `distance` between them, and leaves in
    /// `sources` what is still to do. The two bits of a switch take different halves of the
    /// network; each choice forces the next, until the chain closes.
    static column_pair split(std::vector<std::uint32_t>& sources, std::uint32_t distance) {
        constexpr std::uint32_t routed = ~std::uint32_t{0};
        const std::size_t words = sources.size() / word_bits;
        column_pair switches{distance, std::vector<word>(words), std::vector<word>(words)};
        const auto set = [distance](std::vector<word>& column, std::uint32_t lower_end) {
            const std::uint32_t at = lower_end & ~distance;
            column[at / word_bits] |= word{at != lower_end ? 1U : 0U} << (at % word_bits);
        };
        std::vector<std::uint32_t> targets(sources.size());
        for (std::uint32_t i = 0; i < sources.size(); ++i) {
            targets[sources[i]] = i;
        }
        for (std::uint32_t start = 0; start < sources.size(); ++start) {
            for (std::uint32_t lower = start; targets[lower] != routed;) {
                const std::uint32_t target = std::exchange(targets[lower], routed);
                const std::uint32_t upper = sources[target ^ distance];
                targets[upper] = routed;
                set(switches.entry, lower);
                set(switches.exit, target);
                sources[target & ~distance] = lower & ~distance;
                sources[target | distance] = upper | distance;
                lower = upper ^ distance;
            }
        }
        return switches;
    }

    void add(std::span<const word> column, std::uint32_t distance, std::size_t first,
             std::size_t last) {
        for (auto w = static_cast<std::uint32_t>(first); w < last; ++w) {
            if (column[w] != 0) {
                forward_.push_back(
                    {column[w], w, w + (distance / word_bits), distance % word_bits});
            }
        }
    }

    std::vector<delta_swap> forward_;
    std::vector<delta_swap> inverse_;
    std::size_t words_ = 0;
    kernels kernels_ = kernels::portable;
};

/// The `sources` of a network that moves nothing, with room for `words` words.
inline std::vector<std::uint32_t> unmoved_bits(std::size_t words) {
    std::vector<std::uint32_t> sources(std::bit_ceil(words) * word_bits);
    for (std::uint32_t i = 0; i < sources.size(); ++i) {
        sources[i] = i;
    }
    return sources;
}

} // namespace pelpipe::detail
