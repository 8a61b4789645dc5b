#pragma once

#include <pelpipe/core/detail/slips.hpp>

#include <concepts>
#include <cstdint>

namespace pelpipe {

/// The samples of a run that is in progress.
struct growing_run {
    int first = 0;
    std::int64_t sum = 0;
    std::int64_t length = 0; ///< At least 1, and less than 2^20.
};

/// Decides whether the next sample of a row is part of a run, or starts another.
template <class Detector>
concept run_detector = requires(const Detector& detector, growing_run run, int sample) {
    { detector.continues(run, sample) } -> std::convertible_to<bool>;
};

namespace detail {

template <class Detector>
concept checked_run_detector =
    run_detector<Detector> || slip_among<Detector, member::continues(growing_run, int)>;

} // namespace detail
} // namespace pelpipe
