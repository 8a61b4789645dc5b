#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/filters/detail/fourier/zones.hpp>
#include <pelpipe/filters/zone_selector.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The count of values and the energy of each zone.
template <compiled = compiled::on_use>
std::vector<spectrum_zone> weigh_zones(spectrum& coefficients, extent padded,
                                       const std::vector<zone_bounds>& bounds) {
    std::vector<spectrum_zone> zones(bounds.size());
    for (std::size_t i = 0; i < zones.size(); ++i) {
        for_each_free_value(coefficients, padded, bounds[i],
                            [&zone = zones[i]](std::int64_t value, unsigned copies) {
                                ++zone.values;
                                zone.energy += copies * static_cast<std::uint64_t>(value * value);
                            });
    }
    return zones;
}

/// A zone's standard deviation is sent as one of 128 numbers, four to an octave.
inline constexpr unsigned deviation_bits = 7;

constexpr std::int64_t zone_deviation(unsigned number) noexcept {
    constexpr unsigned per_octave = 4;
    const std::int64_t mantissa{per_octave + (number % per_octave)};
    return (mantissa << (number / per_octave)) / per_octave;
}

/// The number of the deviation that is nearest, as a ratio, to the zone's. A lone strong wave is
/// far from Gaussian, so the deviation is at least a third of the peak.
inline unsigned deviation_number(spectrum& coefficients, extent padded, zone_bounds zone) {
    constexpr std::int64_t most_deviations = 3;
    std::int64_t energy = 0;
    std::int64_t peak_squared = 0;
    std::int64_t count = 0;
    for_each_free_value(coefficients, padded, zone, [&](std::int64_t value, unsigned /*copies*/) {
        energy += value * value;
        peak_squared = std::max(peak_squared, value * value);
        ++count;
    });
    const std::int64_t mean_square = energy / std::max<std::int64_t>(count, 1);
    const std::int64_t variance =
        std::max(mean_square, peak_squared / (most_deviations * most_deviations));
    unsigned number = 0;
    while (zone_deviation(number) * zone_deviation(number + 1) < variance) {
        ++number;
    }
    return number;
}

} // namespace pelpipe::detail
