#pragma once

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

} // namespace pelpipe
