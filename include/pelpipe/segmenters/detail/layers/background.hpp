#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/segmenters/detail/layers/partial_layer.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::layers {

/// The means of the page's squares of `scale` pels, without the pels that are `hidden`.
inline partial_layer visible_means(ink::colour_view page, bilevel_view hidden, std::size_t scale) {
    partial_layer means{ink::grid_of(page.size(), scale)};
    ink::for_each_place(means.colours.size(), [&](ink::place at) {
        const box square = ink::square_at(page.size(), scale, at);
        ink::colour_sum sum;
        ink::for_each_pel(square, [&](std::size_t x, std::size_t y) {
            if (!hidden(x, y)) {
                sum.add(page(x, y));
            }
        });
        means.colours(at.x, at.y) = sum.mean();
        means.weights(at.x, at.y) =
            static_cast<std::uint8_t>(partial_layer::certain * sum.weight / square.size().area());
    });
    return means;
}

/// Takes the grain out of the paper, which leaves it a quarter of the resolution that the pictures
/// keep. What stands out from its surroundings by more than `grain` stays, so a mark that the mask
/// missed does too. `pictures` has a pel for each patch of the page.
inline void smooth_paper(partial_layer& layer, bilevel_view pictures, std::size_t scale,
                         int grain) {
    if (grain == 0) {
        return;
    }
    const ink::colour_image coarse = filled(layer.halved().halved());
    enlarged smooth{coarse, 4, layer.colours.width()};
    for (std::size_t y = 0; y < layer.colours.height(); ++y) {
        const std::span<const ink::rgb> paper = smooth.row(y);
        for (std::size_t x = 0; x < paper.size(); ++x) {
            if (pictures(x * scale / ink::patch_side, y * scale / ink::patch_side)) {
                continue;
            }
            // Nothing is kept of a difference up to `grain`, and all of it from twice that on.
            ink::rgb& own = layer.colours(x, y);
            const int kept = std::clamp(ink::difference(own, paper[x]) - grain, 0, grain);
            own = ink::colour_from([&](std::size_t c) {
                return paper[x][c] + ((own[c] - paper[x][c]) * kept / grain);
            });
        }
    }
}

} // namespace pelpipe::detail::layers
