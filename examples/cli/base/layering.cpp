#include "layering.hpp"
#include "failure.hpp"

#include "settings.hpp"

#include <pelpipe/presets/mixed_raster.hpp>

#include <cmath>

namespace pelpipe::cli {
namespace {

/// The pipeline's only link, set to the quality.
template <class Layers>
Layers link_at(int quality, const pipeline<Layers>& /*chain*/) {
    Layers link;
    link.separator.quality = quality;
    // The coders' step halves with every 25 of quality.
    const double step = link.ink.step * std::exp2((usual_quality - quality) / 25.0);
    link.ink.step = link.background.step = static_cast<unsigned>(std::lround(step));
    return link;
}

} // namespace

any_pipeline with_quality(const any_pipeline& chain, int quality) {
    return make_any_pipeline(chain.name(), chain.source(),
                             mixed_raster{link_at(quality, mixed_raster{})});
}

void fit_to_layers(page& picture, const limits& allowed) {
    const multichannel_format plain{colours_in(picture.format()), 255};
    if (picture.bilevel() || picture.format() == plain) {
        return;
    }
    if (has_alpha(picture.format()) && tones_in(picture.channels()).transparency) {
        picture.report(finding::tones, "what is transparent is laid over white");
    }
    if (picture.format().maxval > plain.maxval) {
        picture.report(finding::tones, "samples are rounded to 8 bits");
        picture.rounded = true;
    }
    picture.image = exact_page(converted(picture.channels(), plain, allowed)).image;
}

page_layers layers_of(const page& picture, int quality) {
    page_layers layers = link_at(quality, mixed_raster{}).separator.separate(picture.channels());
    check(layers.check());
    return layers;
}

} // namespace pelpipe::cli
