#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <bit>

namespace pelpipe {

/// `weight` times the sample `dx` to the right and `dy` down, as in `pel_offset`.
struct linear_term {
    int weight = 1;
    int dx = 0;
    int dy = 0;
};

/// The sum of the terms over `Divisor`, rounded to the nearest integer, halves upward.
template <int Divisor, linear_term... Terms>
    requires(Divisor > 0 && (detail::is_earlier({Terms.dx, Terms.dy}) && ...))
struct linear_predictor {
    static constexpr int reach = std::max({0, Terms.dx..., -Terms.dx..., -Terms.dy...});

    constexpr int operator()([[maybe_unused]] sample_window s) const noexcept {
        const int sum = ((Divisor / 2) + ... + (Terms.weight * s(Terms.dx, Terms.dy)));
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
using previous_value = linear_predictor<1, linear_term{1, -1, 0}>;

} // namespace pelpipe
