#pragma once

#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>

namespace pelpipe {

/// The median of the left sample, the one above, and their planar prediction. It follows a
/// horizontal or a vertical edge, and never overshoots.
struct median_predictor {
    static constexpr int reach = 1;

    constexpr int operator()(sample_window s) const noexcept {
        const int left = s(-1, 0);
        const int above = s(0, -1);
        const int planar = left + above - s(-1, -1);
        const int low = std::min(left, above);
        const int high = left + above - low;
        return std::max(low, std::min(high, planar));
    }
};

} // namespace pelpipe
