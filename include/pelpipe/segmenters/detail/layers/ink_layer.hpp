#pragma once

#include <pelpipe/bits/detail/find_pel.hpp>
#include <pelpipe/segmenters/detail/layers/partial_layer.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::layers {

/// The colours of the print, for each square of `scale` pels.
///
/// A scanner blurs a stroke, so that its ink spills into a fringe around the mask. The background
/// leaves that fringe out, or letters would have a halo. Here its ink is given back to the stroke,
/// which so regains its true colour, while the page keeps its weight from afar.
inline partial_layer ink_means(ink::colour_view page, bilevel_view mask, bilevel_view with_fringe,
                               enlarged background, std::size_t scale) {
    struct gathered {
        std::array<std::int32_t, 3> channels{};
        std::int32_t pels = 0;
    };
    plane<gathered> sums{ink::grid_of(page.size(), scale)};
    const std::size_t width = page.width();
    for (std::size_t y = 0; y < page.height(); ++y) {
        std::size_t x = find_pel(with_fringe.row(y), 0, width, true);
        const std::span<const ink::rgb> ground =
            x < width ? background.row(y) : std::span<const ink::rgb>{};
        for (; x < width; x = find_pel(with_fringe.row(y), x + 1, width, true)) {
            const bool fringe = !mask(x, y);
            ink::place stroke{x, y};
            if (fringe) {
                ink::for_each_around(page.size(), {x, y}, [&](ink::place near) {
                    stroke = mask(near.x, near.y) ? near : stroke;
                });
            }
            gathered& sum = sums(stroke.x / scale, stroke.y / scale);
            sum.pels += fringe ? 0 : 1;
            for (std::size_t c = 0; c < sum.channels.size(); ++c) {
                sum.channels[c] += page(x, y)[c] - (fringe ? ground[x][c] : 0);
            }
        }
    }
    // Fewer pels than one stroke across the square are mostly edge, and say little.
    const auto enough = static_cast<std::int64_t>(2 * scale);
    partial_layer means{sums.size()};
    ink::for_each_place(sums.size(), [&](ink::place at) {
        if (const gathered& sum = sums(at.x, at.y); sum.pels != 0) {
            means.colours(at.x, at.y) = ink::colour_from(
                [&](std::size_t c) { return (sum.channels[c] + (sum.pels / 2)) / sum.pels; });
            means.weights(at.x, at.y) =
                ink::clamped_tone(std::int64_t{partial_layer::certain} * sum.pels / enough);
        }
    });
    return means;
}

} // namespace pelpipe::detail::layers
