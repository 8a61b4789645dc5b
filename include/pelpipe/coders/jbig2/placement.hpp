#pragma once

#include <pelpipe/coders/context/periods.hpp>
#include <pelpipe/coders/jbig2/templates.hpp>

#include <algorithm>
#include <cstddef>

namespace pelpipe::detail {

/// Puts the adaptive pels at the periods of a halftone, and on other pictures leaves them be.
template <generic_template Template>
adaptive_pels place_adaptive_pels(bilevel_view page) {
    adaptive_pels places = nominal_pels<Template>;
    std::size_t placed = 0;
    for (const pel_offset period : find_periods(page, busy_samples(page))) {
        if (placed < Template::adaptive.size() &&
            std::ranges::find(Template::offsets, period) == Template::offsets.end()) {
            places[placed++] = period;
        }
    }
    return places;
}

} // namespace pelpipe::detail
