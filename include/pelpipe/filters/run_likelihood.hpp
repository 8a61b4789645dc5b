#pragma once

#include <pelpipe/filters/run_detector.hpp>

#include <cstdint>

namespace pelpipe {

/// A likelihood-ratio test for runs in Gaussian noise of standard deviation `Noise`. If a sample
/// belongs to a run of n, its distance from their mean has the variance Noise^2 (n + 1) / n. A new
/// run begins when that distance is more than `Deviations` standard deviations.
template <int Noise, int Deviations = 3>
    requires(Noise >= 0 && Deviations >= 0 && Noise * Deviations <= 255)
struct run_likelihood {
    static constexpr bool continues(growing_run run, int sample) noexcept {
        constexpr std::int64_t bound = std::int64_t{Noise} * Deviations;
        const std::int64_t scaled_distance = (sample * run.length) - run.sum;
        return scaled_distance * scaled_distance <= bound * bound * run.length * (run.length + 1);
    }
};

} // namespace pelpipe
