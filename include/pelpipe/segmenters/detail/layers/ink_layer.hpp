#pragma once

#include <pelpipe/bits/detail/find_pel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/layers/partial_layer.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace pelpipe::detail::layers {

/// The colours of the print, for each patch, weighted by how much of it they cover.
///
/// A scanner blurs a stroke, so that its ink spills into a fringe around the mask. The background
/// leaves that fringe out, or letters would have a halo. Here its ink is given back to the stroke,
/// which so regains its true colour, while the page keeps its weight from afar.
template <compiled = compiled::on_use>
partial_layer ink_means(ink::colour_view page, bilevel_view mask, bilevel_view with_fringe,
                        enlarged background) {
    constexpr std::size_t scale = ink::patch_side;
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
    partial_layer means{sums.size()};
    ink::for_each_place(sums.size(), [&](ink::place at) {
        if (const gathered& sum = sums(at.x, at.y); sum.pels != 0) {
            means.colours(at.x, at.y) = ink::colour_from(
                [&](std::size_t c) { return (sum.channels[c] + (sum.pels / 2)) / sum.pels; });
            means.weights(at.x, at.y) = ink::clamped_tone(std::int64_t{partial_layer::certain} *
                                                          sum.pels / std::int64_t{scale * scale});
        }
    });
    return means;
}

/// The mean squared error, over the patches of the page, that comes of taking the ink's colours
/// from a layer of half the size.
inline std::uint64_t error_of_halving(const partial_layer& means, ink::colour_view half) {
    constexpr std::uint64_t certain = partial_layer::certain;
    enlarged coarse{half, 2, means.colours.width()};
    std::uint64_t sum = 0;
    for (std::size_t y = 0; y < means.colours.height(); ++y) {
        const std::span<const ink::rgb> row = coarse.row(y);
        for (std::size_t x = 0; x < row.size(); ++x) {
            const auto miss =
                static_cast<std::uint64_t>(ink::difference(means.colours(x, y), row[x]));
            sum += miss * miss * means.weights(x, y) * means.weights(x, y);
        }
    }
    return sum / (certain * certain * means.colours.size().area());
}

struct scaled_layer {
    ink::colour_image colours;
    std::size_t scale;
};

/// The ink at half the resolution of the patches, unless the error is then above `most_error`.
/// Small, dense print needs more, since its strokes differ in how much ink they really have.
inline scaled_layer ink_layer(partial_layer means, std::uint64_t most_error) {
    ink::colour_image half = filled(means.halved());
    if (error_of_halving(means, half) <= most_error) {
        return {std::move(half), 2 * ink::patch_side};
    }
    // One stroke across a patch, which covers half of it, tells its colour well enough.
    for (std::uint8_t& weight : means.weights.pels()) {
        weight = ink::clamped_tone(std::int64_t{2} * weight);
    }
    return {filled(std::move(means)), ink::patch_side};
}

} // namespace pelpipe::detail::layers
