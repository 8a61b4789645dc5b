#include "commands.hpp"

#include "base/layering.hpp"

#include <pelpipe/segmenters/picture_regions.hpp>
#include <pelpipe/segmenters/window_vote.hpp>

namespace pelpipe::cli {

gray_image segment_picture(gray_view picture, const vote_settings& vote) {
    if (!vote.given()) {
        return picture_regions::classify(picture).picture();
    }
    window_vote<9> segmenter;
    segmenter.window = vote.window ? extent{*vote.window, *vote.window} : segmenter.window;
    segmenter.dark = vote.dark.value_or(segmenter.dark);
    segmenter.light = vote.light.value_or(segmenter.light);
    return segmenter.classify(picture).picture();
}

void show_layer(page& picture, layer_kind kind, int quality, const limits& allowed) {
    fit_to_layers(picture, allowed);
    if (picture.bilevel()) {
        require_gray(picture, allowed);
    }
    page_layers layers = layers_of(picture, quality);
    if (kind == layer_kind::mask) {
        picture.image = std::move(layers.mask);
        picture.tags.erase(tag::icc_profile);
        return;
    }
    const bool ink = kind == layer_kind::ink;
    picture.image = exact_page(std::move(ink ? layers.ink : layers.background)).image;
    const auto scale = static_cast<double>(ink ? layers.ink_scale : layers.background_scale);
    picture.resolution.x /= scale;
    picture.resolution.y /= scale;
}

} // namespace pelpipe::cli
