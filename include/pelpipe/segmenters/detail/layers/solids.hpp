#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/layers/patch_maps.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail::layers {

/// The patches inside thick marks.
template <compiled = compiled::on_use>
struct solids {
    bilevel_image even;   ///< Of a mark of one colour: a bold letter, or a bar of a chart.
    bilevel_image uneven; ///< Of one with detail, which the coarse ink layer would hide.

    solids(const plane<ink::patch>& patches, int grain, const bilevel_image& marks)
        : even(patches.size()), uneven(patches.size()) {
        // Chosen by trial: the pels within which an edge fades, and how blotchy black ink gets.
        constexpr std::size_t blur = 2;
        constexpr std::ptrdiff_t most_strays = 6;
        const int most_spread = 24 + (2 * grain);
        const plane<std::uint32_t> near_edges = black_counts(grown(inverted(marks), blur));
        ink::for_each_component(
            patches.size(), [&](ink::place at) { return near_edges(at.x, at.y) == 0; },
            [](ink::place, ink::place) { return true; },
            [&](const std::vector<ink::place>& solid) {
                ink::colour_sum sum;
                for (const ink::place at : solid) {
                    sum.add(patches(at.x, at.y).mean);
                }
                const auto strays = [&, mean = sum.mean()](ink::place at) {
                    return ink::difference(patches(at.x, at.y).mean, mean) > most_spread;
                };
                const bool plain = std::ranges::count_if(solid, strays) <= most_strays;
                for (const ink::place at : solid) {
                    (plain ? even : uneven).set(at.x, at.y, true);
                }
            });
    }
};

} // namespace pelpipe::detail::layers
