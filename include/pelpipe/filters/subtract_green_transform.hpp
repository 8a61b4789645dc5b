#pragma once

#include <pelpipe/filters/reversible_colour_transform.hpp>

#include <array>

namespace pelpipe {

/// Green, red less green, and blue less green. The differences are centred in the range, so that
/// only strong colours wrap round.
struct subtract_green_transform {
    static constexpr std::array<int, 3> forward(std::array<int, 3> pel, int levels) noexcept {
        const auto [red, green, blue] = pel;
        return {green, red - green + (levels / 2), blue - green + (levels / 2)};
    }
    static constexpr std::array<int, 3> inverse(std::array<int, 3> pel, int levels) noexcept {
        const auto [green, redness, blueness] = pel;
        return {redness + green - (levels / 2), green, blueness + green - (levels / 2)};
    }
};

} // namespace pelpipe
