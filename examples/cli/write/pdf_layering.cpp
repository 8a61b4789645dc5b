#include "pdf_layering.hpp"
#include "jpeg_layer.hpp"

#include "base/layering.hpp"
#include "settings.hpp"

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>

#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace pelpipe::cli {
namespace {

/// The figures here and in the next are from trials on colour scans. The step halves with every 20
/// of quality. An error in a coarse layer spreads over more of the page, so its step is finer.
jpeg_steps background_steps(std::size_t scale, int quality) {
    constexpr double usual_step = 44;
    const double usual_dc = scale == 1 ? 20 : 10; // Blocks that are not enlarged show less.
    const double coarseness = std::exp2((usual_quality - quality) / 20.0);
    return {.step = usual_step * coarseness / static_cast<double>(scale),
            .largest_dc = usual_dc * std::sqrt(coarseness),
            .halves_chroma = quality < 90};
}

/// The less of the ink shows, the less its errors count. Its colours change from word to word.
jpeg_steps ink_steps(const page_layers& layers, int quality) {
    const double shown = static_cast<double>(detail::layers::count_black(layers.mask)) /
                         static_cast<double>(layers.mask.size().area());
    const double coarser = std::clamp(0.35 / shown, 1.5, 3.5);
    const jpeg_steps background = background_steps(layers.ink_scale, quality);
    return {coarser * background.step, coarser * background.largest_dc, false};
}

/// Deflate finds the long runs of one code that an even layer has.
void deflate_if_shorter(pdf_picture& coded) {
    constexpr std::string_view further_entry = "[ /FlateDecode ] ";
    uLongf size = compressBound(coded.data.size());
    std::vector<std::uint8_t> deflated(size);
    if (compress(deflated.data(), &size, coded.data.data(), coded.data.size()) == Z_OK &&
        size + further_entry.size() < coded.data.size()) {
        coded.data.assign(deflated.data(), deflated.data() + size);
        coded.deflated = true;
    }
}

pdf_picture coded_layer(const multichannel_image& layer, const jpeg_steps& steps,
                        const std::string& profile) {
    jpeg_data jpeg = jpeg_of_layer(layer, steps, profile.empty());
    jpeg.profile = profile;
    pdf_picture coded;
    take_jpeg(coded, std::move(jpeg));
    deflate_if_shorter(coded);
    return coded;
}

/// The colour that no sample is further from than `tolerance`, if there is one.
std::optional<pdf_rgb> only_colour(const multichannel_image& layer, int tolerance) {
    const std::span<const std::uint8_t> samples = layer.samples8();
    const std::size_t channels = layer.format().channels;
    pdf_rgb colour{};
    for (std::size_t c = 0; c < colour.size(); ++c) {
        std::uint8_t least = 255;
        std::uint8_t most = 0;
        for (std::size_t i = c % channels; i < samples.size(); i += channels) {
            least = std::min(least, samples[i]);
            most = std::max(most, samples[i]);
        }
        if (most - least > 2 * tolerance) {
            return std::nullopt;
        }
        colour[c] = static_cast<std::uint8_t>((least + most) / 2);
    }
    return colour;
}

/// The page's pels that a layer covers. A viewer may pass over a pel of which little is on the
/// page, so a layer of one pel across or down has no overhang that way.
extent covered_by(const multichannel_image& layer, std::size_t scale, extent size) {
    return {layer.width() == 1 ? size.width : layer.width() * scale,
            layer.height() == 1 ? size.height : layer.height() * scale};
}

bilevel_image padded(const bilevel_image& mask, extent size) {
    bilevel_image made{size};
    for (std::size_t y = 0; y < mask.height(); ++y) {
        copy_bits(mask.row(y), 0, mask.width(), made.row(y), 0);
    }
    return made;
}

} // namespace

layered_page layered_for_pdf(page picture, int quality) {
    const extent size = picture.size();
    const std::string& profile = picture.tags[tag::icc_profile];
    page_layers layers = layers_of(picture, quality);
    picture.image = {}; // It is the largest thing in memory.

    pdf_colour_layers colours;
    colours.width = size.width;
    colours.height = size.height;
    colours.background =
        coded_layer(layers.background, background_steps(layers.background_scale, quality), profile);
    const extent covered = covered_by(layers.background, layers.background_scale, size);
    colours.background_columns = covered.width;
    colours.background_rows = covered.height;
    if (layers.mask == bilevel_image{size}) {
        return {std::move(layers.mask), std::move(colours)};
    }
    if (profile.empty()) { // A fill colour would not be in it.
        constexpr int quality_a_tone = 10;
        colours.ink_colour = only_colour(layers.ink, (100 - quality) / quality_a_tone);
    }
    if (colours.ink_colour) {
        return {std::move(layers.mask), std::move(colours)};
    }
    colours.ink = coded_layer(layers.ink, ink_steps(layers, quality), profile);
    return {padded(layers.mask, covered_by(layers.ink, layers.ink_scale, size)),
            std::move(colours)};
}

void take_jpeg(pdf_picture& coded, jpeg_data jpeg) {
    coded.width = jpeg.width;
    coded.height = jpeg.height;
    coded.bits = 8;
    coded.components = jpeg.components;
    coded.orientation = jpeg.orientation;
    coded.filter = pdf_filter::jpeg;
    coded.jpeg_transform = jpeg.transformed;
    coded.data = std::move(jpeg.bytes);
    coded.decode = std::move(jpeg.decode);
    coded.profile = std::move(jpeg.profile);
}

} // namespace pelpipe::cli
