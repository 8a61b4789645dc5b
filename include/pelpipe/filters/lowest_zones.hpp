#pragma once

#include <pelpipe/filters/zone_selector.hpp>

#include <algorithm>
#include <cstdint>
#include <span>

namespace pelpipe {

/// The lowest frequencies, until their energy is within `Tolerance` of the picture's. That is a
/// mean square error, in gray levels squared: 65 is 30 dB. So that a picture of low contrast is not
/// blurred, no more than `Percent` of the energy about its mean is left out either.
template <std::uint16_t Tolerance, unsigned Percent = 100>
    requires(Percent <= 100)
struct lowest_zones {
    std::uint16_t tolerance = Tolerance;

    void select(std::span<spectrum_zone> zones, std::uint64_t /*pels*/) const noexcept {
        std::uint64_t missing = 0;
        for (const spectrum_zone& zone : zones) {
            missing += zone.energy;
        }
        const std::uint64_t allowed =
            std::min(tolerance * spectrum_zone::unit_energy, missing / 100 * Percent);
        for (spectrum_zone& zone : zones) {
            zone.sent = missing > allowed;
            missing -= zone.energy;
        }
    }
};

} // namespace pelpipe
