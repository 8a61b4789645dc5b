#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

/// The figures were chosen by trial, on highlighted pages from 100 to 600 dpi, and on scans of
/// books and magazines that have none.
namespace pelpipe::detail::ink {

/// Adds to the `ground` the light tints under dark print, such as a highlighter's. They are too
/// small for flat areas, and the print cuts them to pieces. But the lightest colour of their
/// patches is the same throughout. `shows` is black where the ground was seen.
template <compiled = compiled::on_use>
void add_tints(const plane<patch>& patches, int grain, const bilevel_image& shows,
               colour_image& ground) {
    constexpr std::size_t fewest_patches = 24;
    constexpr std::size_t patches_per_printed = 6;
    constexpr std::size_t patches_per_bare = 8;
    const int tolerance = 8 + (2 * grain);
    const auto lightest = [&](place at) { return patches(at.x, at.y).most; };
    const auto is_tinted = [&](place at) {
        // What is much darker is ink, and so is what is lighter, such as a bold letter on black.
        const int tone = lightness(lightest(at));
        const int paper = lightness(ground(at.x, at.y));
        return !shows(at.x, at.y) && 5 * tone >= 3 * paper && tone <= paper + tolerance;
    };
    for_each_component(
        patches.size(), is_tinted,
        [&](place a, place b) { return difference(lightest(a), lightest(b)) <= tolerance; },
        [&](const std::vector<place>& places) {
            if (places.size() < fewest_patches) {
                return;
            }
            colour_sum bare;
            std::size_t printed = 0;
            for (const place at : places) {
                const patch& here = patches(at.x, at.y);
                if (2 * here.unevenness <= tolerance) {
                    bare.add(here.mean);
                }
                printed += 5 * lightness(here.least) < 3 * lightness(here.most) ? 1U : 0U;
            }
            if (patches_per_printed * printed < places.size() ||
                patches_per_bare * bare.weight < places.size()) {
                return;
            }
            const rgb tint = bare.mean();
            for (const place at : places) {
                if (difference(lightest(at), tint) <= 2 * tolerance) {
                    ground(at.x, at.y) = tint;
                }
            }
        });
}

} // namespace pelpipe::detail::ink
