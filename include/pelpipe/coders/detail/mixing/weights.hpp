#pragma once

#include <pelpipe/coders/detail/mixing/logistic.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// A weighted sum of logits that learns by gradient descent on the code length.
template <std::size_t Inputs>
    requires(Inputs <= 256)
class weights {
public:
    using logits = std::array<std::int32_t, Inputs>;
    static constexpr std::int32_t one = 1 << 20;

    /// All weights start at `each`. The rate of learning, in 256ths and at most 512, starts at
    /// `first_rate` and falls to `last_rate`.
    weights(std::int32_t each, std::int32_t first_rate, std::int32_t last_rate) noexcept
        : last_rate_(last_rate), haste_((first_rate - last_rate) << 12) {
        weights_.fill(each);
    }

    [[nodiscard]] std::int32_t mix(const logits& inputs) const noexcept {
        std::int32_t sum = 0;
        for (std::size_t i = 0; i < Inputs; ++i) {
            sum += ((weights_[i] >> 6) * inputs[i]) >> 6;
        }
        return clamp_logit(sum >> 8);
    }

    /// `miss` is the decision less the chance that `mix` gave it.
    void learn(const logits& inputs, std::int32_t miss) noexcept {
        if (miss > -negligible && miss < negligible) {
            return;
        }
        const std::int32_t step = (miss * (last_rate_ + (haste_ >> 12))) >> 8;
        haste_ -= haste_ >> 11;
        logits moved; // A copy, so that the compiler need not fear overlap.
        for (std::size_t i = 0; i < Inputs; ++i) {
            const std::int32_t weight = weights_[i] + (((inputs[i] * step) + (1 << 11)) >> 12);
            moved[i] = std::min(std::max(weight, -most), most);
        }
        weights_ = moved;
    }

private:
    static constexpr std::int32_t negligible = 256;
    static constexpr std::int32_t most = 4 * one;

    logits weights_{};
    std::int32_t last_rate_;
    std::int32_t haste_;
};

} // namespace pelpipe::detail
