#pragma once

#include <pelpipe/coders/detail/mixing/logistic.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

/// What the neurons share. Each is a weighted sum of logits, trained by gradient descent on the
/// code length:
///
///     output     = sum of weight[i] * input[i]
///     error      = bit - squash(output)
///     weight[i] += learning rate * error * input[i]
///
/// Inputs and output are logits, with 8 fraction bits. The error has 16, and the weights have 20.
/// The shifts below drop fraction bits, so that every value fits 32 bits with up to 256 inputs.
namespace pelpipe::detail {

/// Loops over this many 32-bit lanes become one instruction of AVX2.
inline constexpr std::size_t vector_lanes = 8;
inline constexpr std::size_t vector_bytes = vector_lanes * sizeof(std::int32_t);

/// Room for `count` inputs and a bias, in whole vectors.
constexpr std::size_t padded_with_bias(std::size_t count) noexcept {
    return ((count / vector_lanes) + 1) * vector_lanes;
}

/// All ones or all zeros, as a comparison of vectors gives.
constexpr std::int32_t mask_of(bool condition) noexcept { return condition ? -1 : 0; }

inline constexpr std::int32_t weight_one = 1 << 20;

/// The bounds in `weighted` rest on this.
constexpr std::int32_t clamp_weight(std::int32_t weight) noexcept {
    constexpr std::int32_t max_weight = 4 * weight_one;
    return std::min(std::max(weight, -max_weight), max_weight);
}

/// A weight loses this many fraction bits before it is multiplied.
inline constexpr int dropped_weight_bits = 6;

/// A term of the sum, with 16 fraction bits. It is at most 2^22.
constexpr std::int32_t weighted(std::int32_t weight, std::int32_t input) noexcept {
    return ((weight >> dropped_weight_bits) * input) >> 6;
}

/// A sum is seldom out of range, so a branch is quicker here than `clamp_logit`.
constexpr std::int32_t logit_of_sum(std::int32_t sum) noexcept {
    const std::int32_t logit = sum >> (16 - logit_fraction_bits);
    if (logit < -max_logit || logit > max_logit) [[unlikely]] {
        return logit < 0 ? -max_logit : max_logit;
    }
    return logit;
}

/// What a `step` adds to the weight of an input. The product has 32 fraction bits and is below
/// 2^29, and is rounded to 20.
constexpr std::int32_t weight_change(std::int32_t step, std::int32_t input) noexcept {
    return ((input * step) + (1 << 11)) >> 12;
}

/// A smaller error is not worth the time of an update. Tuned in the trials that
/// presets/archive.hpp describes.
constexpr bool is_negligible(std::int32_t error) noexcept {
    constexpr std::int32_t least = probability_one / 256;
    return error > -least && error < least;
}

/// A learning rate that starts at `initial` and decays exponentially to `settled`. Both have 16
/// fraction bits, and are at most 512, which is 1/128.
struct learning_schedule {
    std::int32_t initial;
    std::int32_t settled;
};

class decaying_rate {
public:
    explicit decaying_rate(learning_schedule rate) noexcept
        : settled_(rate.settled), extra_((rate.initial - rate.settled) << extra_bits) {}

    /// The error times the rate, with 24 fraction bits. It is at most 2^17.
    std::int32_t next_step(std::int32_t error) noexcept {
        const std::int32_t rate = settled_ + (extra_ >> extra_bits);
        extra_ -= extra_ >> decay_shift;
        return (error * rate) >> 8;
    }

private:
    /// Each step takes 1/2048 off the extra rate. From the same trials.
    static constexpr int decay_shift = 11;
    /// The extra rate has this many more fraction bits than a rate, so that it can decay to none.
    static constexpr int extra_bits = decay_shift + 1;

    std::int32_t settled_;
    std::int32_t extra_; ///< How far the rate is still above the settled one.
};

} // namespace pelpipe::detail
