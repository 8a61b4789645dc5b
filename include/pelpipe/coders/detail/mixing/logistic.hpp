#pragma once

#include <pelpipe/detail/arithmetic/range_coder.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

/// The logistic function and its inverse in fixed point, under the names that PAQ gave them:
///
///     stretch(p) = log2(p / (1 - p))     a logit, with 8 fraction bits
///     squash(t)  = 1 / (1 + 2^-t)        a probability, with 16 fraction bits
namespace pelpipe::detail {

inline constexpr int logit_fraction_bits = 8;
inline constexpr std::int32_t logit_one = 1 << logit_fraction_bits;

/// The least probability, 2^-16, has a logit of -16, so logits stay strictly within ±16.
inline constexpr std::int32_t logit_bound = probability_bits * logit_one;
inline constexpr std::int32_t max_logit = logit_bound - 1;

constexpr std::int32_t clamp_logit(std::int32_t logit) noexcept {
    return std::min(std::max(logit, -max_logit), max_logit);
}

/// The probability that a perfect prediction of `bit` would have given to a one.
constexpr std::int32_t target_probability(bool bit) noexcept {
    return bit ? std::int32_t{max_probability} : 0;
}

/// `squash` is tabulated at logits that are 1/8 apart, from -16 to 16.
inline constexpr int squash_step_bits = logit_fraction_bits - 3;
inline constexpr std::int32_t squash_step = 1 << squash_step_bits;
inline constexpr auto squash_table = [] {
    constexpr std::size_t middle = logit_bound / squash_step;
    // The odds, p / (1 - p), have 32 fraction bits. They fall by 2^(-1/8) with each step down.
    constexpr std::uint64_t one = std::uint64_t{1} << 32;
    constexpr std::uint64_t ratio = 3938502376;
    std::array<std::uint16_t, (2 * middle) + 1> table{};
    std::uint64_t odds = one;
    for (std::size_t i = 0; i <= middle; ++i, odds = odds * ratio / one) {
        const std::uint64_t probability = ((odds * probability_one) + (one / 2)) / (one + odds);
        table[middle - i] = static_cast<std::uint16_t>(probability);
        table[middle + i] = static_cast<std::uint16_t>(probability_one - probability);
    }
    return table;
}();

/// Interpolates linearly in the table. The logit must be within `max_logit`.
constexpr std::int32_t squash(std::int32_t logit) noexcept {
    const auto index = static_cast<std::size_t>(logit + logit_bound) / squash_step;
    const std::int32_t past_entry = logit & (squash_step - 1);
    const std::int32_t below = squash_table[index];
    const std::int32_t rise = squash_table[index + 1] - below;
    return below + ((rise * past_entry) >> squash_step_bits);
}

/// The inverse of `squash`. It has an entry for each bin of 16 probabilities, which is the logit
/// of the bin's middle.
class stretch_table {
public:
    stretch_table() noexcept {
        std::int32_t logit = 0;
        for (std::size_t bin = bins / 2; bin < bins; ++bin) {
            const auto middle = static_cast<std::int32_t>((bin * bin_width) + (bin_width / 2));
            while (squash(logit) < middle) {
                ++logit;
            }
            logits_[bin] = static_cast<std::int16_t>(logit);
            logits_[bins - 1 - bin] = static_cast<std::int16_t>(-logit);
        }
    }

    std::int32_t operator()(std::uint16_t probability) const noexcept {
        return logits_[probability / bin_width];
    }

private:
    static constexpr unsigned bin_width = 16;
    static constexpr std::size_t bins = probability_one / bin_width;

    std::array<std::int16_t, bins> logits_{};
};

} // namespace pelpipe::detail
