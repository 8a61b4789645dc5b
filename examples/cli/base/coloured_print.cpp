#include "coloured_print.hpp"
#include "layering.hpp"
#include "settings.hpp"

#include <pelpipe/segmenters/detail/ink/colours.hpp>
#include <pelpipe/segmenters/detail/layers/enlarged.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/local_binarizer.hpp>

#include <cstdlib>
#include <optional>

namespace pelpipe::cli {
namespace {

namespace ink = detail::ink;

/// Makes the page gray or two-level. Returns it as it was, if it had colour.
std::optional<page> take_colours(page& picture) {
    std::optional<page> coloured;
    if (picture.multichannel() && tones_in(picture.channels()).colour) {
        coloured = picture;
    }
    reduce_to_gray(picture);
    simplify(picture);
    picture.approximated.clear();
    return coloured;
}

/// `tone` is the pel's usual gray.
std::uint8_t tone_of_print(int tone, ink::rgb pel, ink::rgb ground) {
    constexpr int darkest_paper = 96; // Darker ground has more room for light print than for dark.
    const int depth = ink::difference(pel, ground);
    const int paper = ink::lightness(ground);
    if (4 * std::abs(tone - paper) >= 3 * depth) {
        return ink::clamped_tone(tone);
    }
    const bool lighter = 2 * (tone - paper) > (paper < darkest_paper ? -depth : depth);
    return ink::clamped_tone(lighter ? paper + depth : paper - depth);
}

} // namespace

void reduce_to_print(page& picture) {
    const std::optional<page> coloured = take_colours(picture);
    if (coloured || !picture.bilevel()) {
        picture.image = local_binarizer{}.binarize((coloured ? *coloured : picture).channels());
    }
}

void reduce_to_gray_keeping_print(page& picture, const limits& allowed) {
    const std::optional<page> coloured = take_colours(picture);
    if (!coloured) {
        return;
    }
    require_gray(picture, allowed);
    auto& gray = std::get<gray_image>(picture.image);
    // The mask leaves out the pictures, whose tones must stay true.
    const page_layers layers = layers_of(*coloured, usual_quality);
    const bilevel_image print = detail::layers::grown(layers.mask);
    const ink::colour_image pels = ink::colours_of(coloured->channels());
    const ink::colour_image background = ink::colours_of(layers.background);
    detail::layers::enlarged grounds{background, layers.background_scale, gray.width()};
    for (std::size_t y = 0; y < gray.height(); ++y) {
        const std::span<const ink::rgb> ground = grounds.row(y);
        for (std::size_t x = 0; x < gray.width(); ++x) {
            if (print(x, y)) {
                gray(x, y) = tone_of_print(gray(x, y), pels(x, y), ground[x]);
            }
        }
    }
}

} // namespace pelpipe::cli
