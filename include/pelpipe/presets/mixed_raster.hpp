#pragma once

#include <pelpipe/coders/wavelet_coder.hpp>
#include <pelpipe/presets/jbig2.hpp>
#include <pelpipe/segmenters/print_separator.hpp>
#include <pelpipe/stages/raster_layers.hpp>

namespace pelpipe {

/// After ITU-T T.44: a gray or colour scan as sharp print over a coarse background. It is lossy.
using mixed_raster = pipeline<raster_layers<print_separator<>, jbig2_symbols, wavelet_coder<>>>;

using mixed_raster_presets =
    preset_list<preset<"mixed-raster", mixed_raster, "after ITU-T T.44, for colour scans">>;

} // namespace pelpipe
