#pragma once

#include <pelpipe/segmenters/detail/layers/background.hpp>
#include <pelpipe/segmenters/detail/layers/ink_layer.hpp>
#include <pelpipe/segmenters/detail/layers/marks.hpp>
#include <pelpipe/segmenters/detail/layers/picture_map.hpp>
#include <pelpipe/segmenters/local_binarizer.hpp>
#include <pelpipe/segmenters/page_layers.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

namespace pelpipe {

/// Splits a gray or colour scan into layers. Of the marks that `Binarizer` finds, the mask takes
/// the sharp ones outside the pictures. All else stays in the background.
template <binarizer Binarizer = local_binarizer>
struct print_separator {
    [[no_unique_address]] Binarizer binarizer{};
    int quality = 50; ///< From 1 to 100. More gives finer layers, and keeps more of the grain.

    [[nodiscard]] page_layers separate(const multichannel_view& page) const {
        namespace ink = detail::ink;
        namespace layers = detail::layers;
        const unsigned channels = page.format().channels >= 3 ? 3 : 1;
        bilevel_image marks = binarizer.binarize(page);
        if (marks.size() != page.size() || page.size().empty()) {
            return {std::move(marks), multichannel_image{page.size(), {channels}},
                    multichannel_image{page.size(), {channels}}};
        }
        const ink::colour_image colours = ink::colours_of(page);
        const layers::sorted_marks sorted{colours, marks};
        const bilevel_image pictures =
            layers::picture_finder{colours, marks, sorted.text}.pictures();
        page_layers made;
        made.mask = sorted.outside(pictures);
        made.background_scale = 2;
        made.ink_scale = 8;

        const bilevel_image with_fringe = layers::grown(made.mask);
        layers::partial_layer visible =
            layers::visible_means(colours, with_fringe, made.background_scale);
        layers::smooth_paper(visible, pictures, made.background_scale, (100 - quality) / 6);
        const ink::colour_image background = layers::filled(std::move(visible));
        const ink::colour_image inks = layers::filled(
            layers::ink_means(colours, made.mask, with_fringe,
                              {background, made.background_scale, page.width()}, made.ink_scale));
        made.background = ink::samples_of(background, channels);
        made.ink = ink::samples_of(inks, channels);
        return made;
    }
};

} // namespace pelpipe
