#pragma once

#include "page.hpp"

#include <pelpipe/segmenters/page_layers.hpp>

#include <string_view>

/// What the command needs of the pipeline `mixed-raster`.
namespace pelpipe::cli {

inline constexpr std::string_view layered_pipeline = "mixed-raster";

inline bool is_layered(const any_pipeline* chain) {
    return chain != nullptr && chain->name() == layered_pipeline;
}

/// The catalogue's `chain`, at another quality.
any_pipeline with_quality(const any_pipeline& chain, int quality);

/// Makes the page opaque gray or RGB of 8 bits, unless it is two-level, and reports what that
/// loses.
void fit_to_layers(page& picture, const limits& allowed);

/// The layers of a page that is not two-level, as the pipeline makes them.
page_layers layers_of(const page& picture, int quality);

} // namespace pelpipe::cli
