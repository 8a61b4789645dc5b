#pragma once

#include <pelpipe/core/detail/slips.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// Chooses the samples of a row between which straight lines will do. `find_knots` appends their
/// columns to `knots`, which holds 0 already. They rise, by no more than `longest` at a time, and
/// end with the last pel.
template <class Detector>
concept knot_detector =
    requires(const Detector& detector, std::span<const std::uint8_t> row, std::size_t longest,
             std::vector<std::size_t>& knots) { detector.find_knots(row, longest, knots); };

namespace detail {

template <class Detector>
concept checked_knot_detector =
    knot_detector<Detector> ||
    slip_among<Detector, member::find_knots(std::span<const std::uint8_t>, std::size_t,
                                            std::vector<std::size_t>&)>;

} // namespace detail
} // namespace pelpipe
