#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/word_vector.hpp>
#include <pelpipe/bits/detail/x86/word_vector.hpp>
#include <pelpipe/bits/word.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// A delta swap exchanges the bits under a mask with those a fixed distance away, without a branch:
///
///     differ = (a ^ (b >> shift)) & mask;    a ^= differ;    b ^= differ << shift;
///
/// Here a and b are words `first` and `second` of a string of words, and may be the same word. A
/// list of delta swaps can permute the string's bits in any way: see benes_network.hpp.
struct delta_swap {
    word mask = 0;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    unsigned shift = 0;
};

/// Many strings of words that are all to be permuted alike. They are stored transposed, so that a
/// vector holds the same word of several strings. Each string is called a lane:
///
///     (*this)[0]:   word 0 of lane 0, word 0 of lane 1, ...
///     (*this)[1]:   word 1 of lane 0, word 1 of lane 1, ...
class word_lanes {
public:
    /// The most lanes that a kernel takes at once: `swap_within`, with four vectors of eight words.
    static constexpr std::size_t group = 32;

    word_lanes(std::size_t words, std::size_t lanes)
        : stride_((((lanes + group - 1) / group) * group) + cache_line),
          storage_((words * stride_) + cache_line) {
        // Start at a cache line, which aligns every vector.
        const std::size_t address =
            reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(word);
        first_ = &storage_[cache_line - (address % cache_line)];
    }
    word_lanes(const word_lanes&) = delete;
    word_lanes& operator=(const word_lanes&) = delete;
    ~word_lanes() = default;

    /// Word `index` of every string.
    [[nodiscard]] word* operator[](std::size_t index) noexcept {
        return first_ + (index * stride_);
    }

private:
    /// 64 bytes, in words. The stride is an odd number of lines, so that the words of a string
    /// fall in different sets of the cache.
    static constexpr std::size_t cache_line = 8;

    std::size_t stride_;
    std::vector<word> storage_;
    word* first_ = nullptr;
};

/// Applies a swap between two different words to every lane.
template <kernel_tag Tag>
void swap_between(Tag /*set*/, delta_swap swap, word* first, word* second,
                  std::size_t lanes) noexcept {
    using vector = typename word_vector<Tag>::type;
    auto* a = reinterpret_cast<vector*>(first);
    auto* b = reinterpret_cast<vector*>(second);
    for (std::size_t lane = 0; lane < lanes; lane += sizeof(vector) / sizeof(word), ++a, ++b) {
        const vector old_a = *a;
        const vector old_b = *b;
        const vector differ = (old_a ^ (old_b >> swap.shift)) & swap.mask;
        *a = old_a ^ differ;
        *b = old_b ^ (differ << swap.shift);
    }
}

/// Applies swaps that all stay within one word to every lane. Four vectors are kept in registers
/// through all the swaps, which hides the latency of each.
template <kernel_tag Tag>
void swap_within(Tag /*set*/, std::span<const delta_swap> swaps, word* words,
                 std::size_t lanes) noexcept {
    using vector = typename word_vector<Tag>::type;
    auto* next = reinterpret_cast<vector*>(words);
    for (std::size_t lane = 0; lane < lanes; lane += 4 * sizeof(vector) / sizeof(word), next += 4) {
        vector a = next[0];
        vector b = next[1];
        vector c = next[2];
        vector d = next[3];
        for (const delta_swap& swap : swaps) {
            const auto apply = [mask = swap.mask, shift = swap.shift](vector& bits) {
                const vector differ = ((bits >> shift) ^ bits) & mask;
                bits ^= differ ^ (differ << shift);
            };
            apply(a);
            apply(b);
            apply(c);
            apply(d);
        }
        next[0] = a;
        next[1] = b;
        next[2] = c;
        next[3] = d;
    }
}

/// Applies `swaps`, in order, to each of the first `lanes` strings.
inline void apply_swaps(std::span<const delta_swap> swaps, word_lanes& strings, std::size_t lanes,
                        kernels set) noexcept {
    dispatch(set, [&strings, swaps, lanes](auto tag) {
        for (std::size_t i = 0, end = 1; i < swaps.size(); i = end++) {
            const delta_swap& swap = swaps[i];
            if (swap.first != swap.second) {
                swap_between(tag, swap, strings[swap.first], strings[swap.second], lanes);
                continue;
            }
            // Take all the swaps within this word that follow, so that it is loaded only once.
            while (end < swaps.size() && swaps[end].first == swap.first &&
                   swaps[end].second == swap.first) {
                ++end;
            }
            swap_within(tag, swaps.subspan(i, end - i), strings[swap.first], lanes);
        }
    });
}

enum class permuting : std::uint8_t { forward, inverse };

/// A permutation of the bits of a string of words. Each swap is its own inverse.
class swap_network {
public:
    swap_network() = default;
    swap_network(std::vector<delta_swap> swaps, kernels set)
        : forward_(std::move(swaps)), kernels_(usable_kernels(set)) {
        for (std::size_t i = forward_.size(); i-- != 0;) {
            inverse_.push_back(forward_[i]);
        }
    }

    void apply(permuting way, word_lanes& strings, std::size_t lanes) const noexcept {
        const std::vector<delta_swap>& swaps = way == permuting::forward ? forward_ : inverse_;
        apply_swaps({swaps.data(), swaps.size()}, strings, lanes, kernels_);
    }

private:
    std::vector<delta_swap> forward_;
    std::vector<delta_swap> inverse_;
    kernels kernels_ = kernels::portable;
};

} // namespace pelpipe::detail
