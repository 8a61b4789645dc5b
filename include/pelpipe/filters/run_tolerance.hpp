#pragma once

#include <pelpipe/filters/run_detector.hpp>

namespace pelpipe {

/// A run lasts while its samples stay within `Tolerance` of the first.
template <int Tolerance>
struct run_tolerance {
    int tolerance = Tolerance;

    [[nodiscard]] constexpr bool continues(growing_run run, int sample) const noexcept {
        return sample - run.first <= tolerance && run.first - sample <= tolerance;
    }
};

} // namespace pelpipe
