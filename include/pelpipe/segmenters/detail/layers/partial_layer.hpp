#pragma once

#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/layers/enlarged.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe::detail::layers {

/// A layer of which some pels are known, some hidden, and some in between.
struct partial_layer {
    static constexpr unsigned certain = 255;

    ink::colour_image colours;
    gray_image weights; ///< From 0 for a hidden pel to `certain`.

    explicit partial_layer(extent size) : colours(size, ink::white), weights(size) {}

    /// At half the size. A pel is as well known as its four together.
    [[nodiscard]] partial_layer halved() const {
        partial_layer half{ink::grid_of(colours.size(), 2)};
        ink::for_each_place(half.colours.size(), [&](ink::place at) {
            ink::colour_sum sum;
            ink::for_each_pel(ink::square_at(colours.size(), 2, at),
                              [&](auto x, auto y) { sum.add(colours(x, y), weights(x, y)); });
            half.colours(at.x, at.y) = sum.mean();
            half.weights(at.x, at.y) = ink::clamped_tone(static_cast<std::int64_t>(sum.weight));
        });
        return half;
    }
};

/// Gives each pel the colour of the halved layer, as far as its own is not known. That layer is
/// filled in the same way first, so a hole of any size becomes a smooth blend of what lies around
/// it, which takes next to no bits. This is the pull-push of Gortler and others (1996).
// NOLINTNEXTLINE(misc-no-recursion): each call halves the layer.
inline ink::colour_image filled(partial_layer layer) {
    constexpr unsigned certain = partial_layer::certain;
    if (layer.colours.size().area() > 1) {
        const ink::colour_image coarse = filled(layer.halved());
        enlarged around{coarse, 2, layer.colours.width()};
        for (std::size_t y = 0; y < layer.colours.height(); ++y) {
            const std::span<const ink::rgb> others = around.row(y);
            for (std::size_t x = 0; x < others.size(); ++x) {
                ink::rgb& own = layer.colours(x, y);
                if (const unsigned weight = layer.weights(x, y); weight != certain) {
                    own = ink::colour_from([&](std::size_t c) {
                        return ((own[c] * weight) + (others[x][c] * (certain - weight)) +
                                (certain / 2)) /
                               certain;
                    });
                }
            }
        }
    }
    return std::move(layer.colours);
}

} // namespace pelpipe::detail::layers
