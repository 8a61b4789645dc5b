#pragma once

#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <bit>

namespace pelpipe {

/// `weight` times the sample `left` pels to the left and `up` rows above.
struct linear_term {
    int weight = 1;
    int left = 0;
    int up = 0;

    /// Whether the scan reaches that sample before the one predicted.
    [[nodiscard]] constexpr bool causal() const noexcept { return up > 0 || (up == 0 && left > 0); }
};

/// The sum of the terms over `Divisor`, rounded to the nearest integer, halves upward.
template <int Divisor, linear_term... Terms>
    requires(Divisor > 0 && (Terms.causal() && ...))
struct linear_predictor {
    static constexpr int reach = std::max({0, Terms.left..., -Terms.left..., Terms.up...});

    constexpr int operator()([[maybe_unused]] sample_window s) const noexcept {
        const int sum = ((Divisor / 2) + ... + (Terms.weight * s(Terms.left, Terms.up)));
        // The two round differently only below zero, where every guess counts as zero.
        if constexpr (std::has_single_bit(unsigned{Divisor})) {
            return sum >> std::countr_zero(unsigned{Divisor});
        } else {
            return sum / Divisor;
        }
    }
};

/// Always 0, so that the quantizer sees the samples themselves: DPCM becomes PCM.
using no_prediction = linear_predictor<1>;

/// The sample to the left.
using previous_value = linear_predictor<1, linear_term{1, 1, 0}>;

} // namespace pelpipe
