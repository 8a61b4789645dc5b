#pragma once

#include "base/jpeg_data.hpp"

#include <pelpipe/core/multichannel_image.hpp>

namespace pelpipe::cli {

/// How finely a layer is coded. A step is that of the quantizer of the DCT's coefficients.
struct jpeg_steps {
    double lowest = 1;       ///< The step of the lowest frequency.
    double growth = 0;       ///< What each further half cycle in a block adds, as a share of that.
    double largest_dc = 255; ///< A block's mean is 1/8 of its DC, and coarse means show as squares.
    double chroma = 1;       ///< How much larger the steps of colour are than those of brightness.
    bool halves_chroma = false;
};

/// A layer of 8-bit gray or RGB as progressive JPEG data, with no more headers than a PDF needs. If
/// `may_be_gray`, a layer whose colour is too faint for the steps gets one component.
jpeg_data jpeg_of_layer(const multichannel_image& layer, const jpeg_steps& steps, bool may_be_gray);

} // namespace pelpipe::cli
