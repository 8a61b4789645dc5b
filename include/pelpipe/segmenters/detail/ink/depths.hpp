#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/ground.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::ink {

/// How far each pel of a page lies from its ground, in whatever direction.
template <compiled = compiled::on_use>
struct ink_depths {
    gray_image depth;    ///< It may be 0 where it is no more than `faintest`.
    gray_image faintest; ///< For each patch: a depth up to this is grain, or shows through.

    explicit ink_depths(colour_view page)
        : depth(page.size()), faintest(grid_of(page.size(), patch_side)) {
        // Chosen by trial. Show-through has up to a tenth of the paper's tone, and pencil a fifth.
        constexpr int least_floor = 10;
        constexpr int tones_per_floor = 10;
        const plane<patch> patches = describe_patches(page);
        const int grain = grain_of(patches);
        const colour_image ground = find_ground(patches, grain);
        for_each_place(ground.size(), [&](place at) {
            faintest(at.x, at.y) = clamped_tone(
                std::max(lightness(ground(at.x, at.y)) / tones_per_floor, least_floor) +
                (2 * grain));
            measure(page, patches, ground, at);
        });
    }

private:
    /// Any colour between the grounds around counts as ground, or the edge of a tinted box would
    /// pass for a line. Beside a dark mark, what is lighter must be twice as clear: scanners
    /// sharpen print with a light rim, and amid small print the ground seems darker than it is.
    void measure(colour_view page, const plane<patch>& patches, const colour_image& ground,
                 place at) {
        const patch& here = patches(at.x, at.y);
        const int floor = faintest(at.x, at.y);
        rgb least = white;
        rgb most{};
        for_each_around(ground.size(), at, [&](place near) {
            const auto [red, green, blue] = ground(near.x, near.y);
            least = {lesser(least[0], red), lesser(least[1], green), lesser(least[2], blue)};
            most = {greater(most[0], red), greater(most[1], green), greater(most[2], blue)};
        });
        const auto beyond = [&](rgb low, rgb high) {
            const auto outside = [&](std::size_t c) {
                return std::max(std::max(least[c] - low[c], high[c] - most[c]), 0);
            };
            return difference(outside(0), outside(1), outside(2));
        };
        if (beyond(here.least, here.most) <= floor) {
            return; // Most of a page is bare.
        }
        int darkest = full_tone;
        for_each_around(ground.size(), at, [&](place near) {
            darkest = std::min(darkest, lightness(patches(near.x, near.y).least));
        });
        const int lightest = lightness(most);
        const int faintest_light = lightness(least) - darkest > floor / 2 ? 2 * floor : floor;
        for_each_pel(square_at(page.size(), patch_side, at), [&](std::size_t x, std::size_t y) {
            const int found = beyond(page(x, y), page(x, y));
            const bool counts = found > faintest_light || lightness(page(x, y)) <= lightest;
            depth(x, y) = static_cast<std::uint8_t>(counts ? found : 0);
        });
    }
};

} // namespace pelpipe::detail::ink
