#pragma once

#include <pelpipe/segmenters/detail/layers/background.hpp>
#include <pelpipe/segmenters/detail/layers/ink_layer.hpp>
#include <pelpipe/segmenters/detail/layers/marks.hpp>
#include <pelpipe/segmenters/detail/layers/picture_map.hpp>
#include <pelpipe/segmenters/local_binarizer.hpp>
#include <pelpipe/segmenters/page_layers.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe {

/// Splits a gray or colour scan into layers. Of the marks that `Binarizer` finds, the mask takes
/// the sharp ones outside the pictures. All else stays in the background.
template <binarizer Binarizer = local_binarizer>
struct print_separator {
    [[no_unique_address]] Binarizer binarizer{};
    int quality = 50; ///< From 1 to 100. More gives finer layers, and keeps more of the grain.

    /// The layers are gray if the page is. A page with alpha is laid on white.
    [[nodiscard]] page_layers separate(const multichannel_view& page) const {
        namespace ink = detail::ink;
        namespace layers = detail::layers;
        const unsigned channels = page.format().channels >= 3 ? 3 : 1;
        bilevel_image marks = binarizer.binarize(page);
        if (marks.size() != page.size() || page.size().empty()) {
            // The layers of a faulty binarizer fail their check.
            const multichannel_image blank{page.size(), {channels}};
            return {std::move(marks), blank, blank};
        }
        const ink::colour_image colours = ink::colours_of(page);
        auto [mask, pictures] = find_print(colours, marks);
        const bilevel_image with_fringe = layers::grown(mask);

        const std::size_t scale = background_scale(pictures);
        layers::partial_layer visible = layers::visible_means(colours, with_fringe, scale);
        layers::smooth_paper(visible, pictures, scale, coarseness() / coarseness_per_grain);
        const ink::colour_image background = layers::filled(std::move(visible));

        const layers::scaled_layer inks = layers::ink_layer(
            layers::ink_means(colours, mask, with_fringe, {background, scale, page.width()}),
            static_cast<std::uint64_t>(coarseness() * coarseness() / squares_per_error));
        return {std::move(mask), ink::samples_of(inks.colours, channels),
                ink::samples_of(background, channels), inks.scale, scale};
    }

private:
    // Chosen by trial. At a quality of 50, grain of up to 5 tones goes, and a coarser ink may add
    // 10 to the mean squared error.
    static constexpr int coarseness_per_grain = 10;
    static constexpr int squares_per_error = 250;

    struct print_and_pictures {
        bilevel_image mask;
        bilevel_image pictures; ///< A pel for each patch.
    };

    static print_and_pictures find_print(detail::ink::colour_view page,
                                         const bilevel_image& marks) {
        const detail::layers::judged_marks judged{page, marks};
        bilevel_image pictures = detail::layers::find_pictures(page, marks, judged.letters());
        return {judged.print_outside(pictures), std::move(pictures)};
    }

    [[nodiscard]] int coarseness() const noexcept { return 100 - std::clamp(quality, 1, 100); }

    /// A page with no more pels than A4 at 150 dpi has none to spare in its pictures.
    [[nodiscard]] std::size_t background_scale(const bilevel_image& pictures) const noexcept {
        constexpr int coarseness_per_scale = 30;
        constexpr std::uint64_t small_page = 150'000; // In patches.
        constexpr detail::regions::fraction least_pictures{1, 50};
        const std::uint64_t patches = pictures.size().area();
        const bool finer = patches <= small_page &&
                           at_least(detail::layers::count_black(pictures), least_pictures, patches);
        const int scale =
            ((coarseness() + coarseness_per_scale - 1) / coarseness_per_scale) - (finer ? 1 : 0);
        return static_cast<std::size_t>(std::max(scale, 1));
    }
};

} // namespace pelpipe
