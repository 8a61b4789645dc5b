#pragma once

#include <pelpipe/coders/detail/mixing/learning.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// A neuron, as learning.hpp describes, whose inputs are any logits.
template <std::size_t Inputs>
    requires(Inputs <= 256)
class logit_mixer {
public:
    using logits = std::array<std::int32_t, Inputs>;

    logit_mixer(std::int32_t initial_weight, learning_schedule rate) noexcept : rate_(rate) {
        weights_.fill(initial_weight);
    }

    /// For an input that is to start with another weight than the rest.
    void set_weight(std::size_t input, std::int32_t weight) noexcept { weights_[input] = weight; }

    [[nodiscard, gnu::always_inline]] std::int32_t mix(const logits& inputs) const noexcept {
        std::int32_t sum = 0;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < Inputs; ++i) {
            sum += weighted(weights_[i], inputs[i]);
        }
        return logit_of_sum(sum);
    }

    /// `error` is the `target_probability` of the bit, less the `squash` of what `mix` returned.
    [[gnu::always_inline]] void learn(const logits& inputs, std::int32_t error) noexcept {
        if (is_negligible(error)) {
            return;
        }
        const std::int32_t step = rate_.next_step(error);
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
#pragma GCC unroll 4
        for (std::size_t i = 0; i < Inputs; ++i) {
            weights_[i] = clamp_weight(weights_[i] + weight_change(step, inputs[i]));
        }
    }

private:
    alignas(vector_bytes) logits weights_{};
    decaying_rate rate_;
};

} // namespace pelpipe::detail
