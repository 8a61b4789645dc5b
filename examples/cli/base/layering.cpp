#include "layering.hpp"
#include "failure.hpp"

#include <pelpipe/presets/mixed_raster.hpp>

namespace pelpipe::cli {
namespace {

/// The pipeline's only link, with its separator set to the quality.
template <class Layers>
Layers link_at(int quality, const pipeline<Layers>& /*chain*/) {
    Layers link;
    link.separator.quality = quality;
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
