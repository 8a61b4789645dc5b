#pragma once

#include "base/jpeg_data.hpp"

#include <pelpipe/core/multichannel_image.hpp>

namespace pelpipe::cli {

/// How finely a layer is coded. One step serves all but the lowest frequencies: the tables of T.81
/// neglect the high ones, which are plain to see in a layer that is enlarged.
struct jpeg_steps {
    double step = 1; ///< Of the DCT's coefficients of brightness.
    /// Coarse means and slopes show as squares on even paper, so the steps rise from at most this.
    double largest_dc = 255;
    bool halves_chroma = false;
};

/// A layer of 8-bit gray or RGB as progressive JPEG data, with no more headers than a PDF needs. If
/// `may_be_gray`, a layer whose colour is too faint for the steps gets one component.
jpeg_data jpeg_of_layer(const multichannel_image& layer, const jpeg_steps& steps, bool may_be_gray);

} // namespace pelpipe::cli
