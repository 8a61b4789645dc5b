#pragma once

#include <pelpipe/coders/context_model.hpp>
#include <pelpipe/coders/detail/mixing/learning.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The logits that make one context. Tuned in the trials that presets/archive.hpp describes.
inline constexpr word weighted_logit_step = logit_one / 4;

/// The workings of `weighted_pels`: online logistic regression on the neighbours. Its output,
/// a logit, is quantized to make the context.
///
/// It is a neuron whose inputs are all `black_input` or its negative, which takes no multiplying:
/// a weight is added or subtracted, and moves by one of two amounts. The weights move in the same
/// pass that makes the next sum.
template <pel_neighbourhood Pels>
class weighted_model {
public:
    static constexpr std::size_t above = rows_above<Pels>;

    template <std::size_t Above>
    [[gnu::always_inline]] word contexts(const context_window<Above>& pels) noexcept {
        const word state = pels.state(sorted_by_row<Pels>{});
        // Inverting a number's bits gives one less than its negative.
        const auto whites = static_cast<std::int32_t>(input_count) - std::popcount(state);
        const std::int32_t sum = whites + move_and_sum<0>(state) + move_and_sum<half>(state);
        black_change_ = white_change_ = 0;
        logit_ = logit_of_sum(sum * black_term);
        return static_cast<word>(logit_ + max_logit) / weighted_logit_step;
    }

    void learn(bool black) noexcept {
        const std::int32_t error = target_probability(black) - squash(logit_);
        const std::int32_t step = is_negligible(error) ? 0 : rate_.next_step(error);
        black_change_ = weight_change(step, black_input);
        white_change_ = weight_change(step, -black_input);
    }

private:
    // Tuned in the trials that presets/archive.hpp describes.
    static constexpr std::int32_t black_input = 2 * logit_one;
    static constexpr learning_schedule learning_rate{.initial = 300, .settled = 80};

    /// The inputs beyond the neighbours are always white, and so their weights learn the bias.
    static constexpr std::size_t input_count = padded_with_bias(Pels::offsets.size());

    /// The term of a black pel whose weight has just its least bit that is not dropped.
    static constexpr std::int32_t black_term = weighted(1 << dropped_weight_bits, black_input);

    /// A state is tested in halves, each as wide as a lane, against a table of bits.
    static constexpr std::size_t half = word_bits / 2;
    static constexpr auto own_bits = [] {
        std::array<std::uint32_t, half> bits{};
        for (std::size_t i = 0; i < half; ++i) {
            bits[i] = 1U << i;
        }
        return bits;
    }();

    /// Moves the weights in the half from `First` on, and sums them with the white pels' inverted.
    template <std::size_t First>
    [[gnu::always_inline]] std::int32_t move_and_sum(word state) noexcept {
        constexpr std::size_t end = std::clamp(input_count, First, First + half);
        const auto pels = static_cast<std::uint32_t>(state >> First);
        const std::int32_t change = black_change_;
        const std::int32_t more_if_white = white_change_ - change;
        std::int32_t sum = 0;
#pragma GCC unroll 4
        for (std::size_t i = First; i != end; ++i) {
            weights_[i] = clamp_weight(weights_[i] + change + (is_white_[i] & more_if_white));
            is_white_[i] = mask_of((pels & own_bits[i - First]) == 0);
            sum += (weights_[i] >> dropped_weight_bits) ^ is_white_[i];
        }
        return sum;
    }

    alignas(vector_bytes) std::array<std::int32_t, input_count> weights_{};
    std::array<std::int32_t, input_count> is_white_{}; ///< A `mask_of` for each input.
    decaying_rate rate_{learning_rate};
    std::int32_t logit_ = 0;
    // What the last pel has taught, and the weights have yet to take.
    std::int32_t black_change_ = 0;
    std::int32_t white_change_ = 0;
};

} // namespace pelpipe::detail
