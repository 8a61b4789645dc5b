#pragma once

#include <pelpipe/filters/zone_selector.hpp>

#include <cstdint>
#include <span>

namespace pelpipe {

/// The lowest frequencies, until their energy is within `Tolerance` of the picture's. That is a
/// mean square error, in gray levels squared: 65 is 30 dB.
template <std::uint16_t Tolerance>
struct lowest_zones {
    std::uint16_t tolerance = Tolerance;

    void select(std::span<spectrum_zone> zones, std::uint64_t /*pels*/) const noexcept {
        std::uint64_t missing = 0;
        for (const spectrum_zone& zone : zones) {
            missing += zone.energy;
        }
        for (spectrum_zone& zone : zones) {
            zone.sent = missing > tolerance * spectrum_zone::unit_energy;
            missing -= zone.energy;
        }
    }
};

} // namespace pelpipe
