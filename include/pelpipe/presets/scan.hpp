#pragma once

#include <pelpipe/coders/activity_codes.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/presets/mounts.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/near_lossless.hpp>
#include <pelpipe/segmenters/picture_regions.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/layered.hpp>

/// Pipelines for scans and photographs, from the parts of several families.
namespace pelpipe {

/// Any gray picture, exactly.
using lossless_gray = pipeline<dpcm<median_predictor, exact_quantizer>, activity_codes<huffman>>;

/// Any gray picture, with no sample more than `Tolerance` off. The predictor averages, where a
/// median would pass the quantizer's noise on.
template <int Tolerance>
using near_lossless_gray =
    pipeline<dpcm<linear_predictor<8, {5, -1, 0}, {4, 0, -1}, {-2, -1, -1}, {1, 1, -1}>,
                  near_lossless<Tolerance>>,
             activity_codes<huffman>>;

/// A scanned page: its print in two levels, and its pictures at 32.5 dB or better.
using scan = pipeline<layered<picture_regions, mounts::extended, near_lossless_gray<6>>>;

using scan_presets =
    preset_list<preset<"lossless-gray", lossless_gray, "DPCM with Huffman codes by activity">,
                preset<"scan", scan, "after Gharavi and Netravali 1983, for real scans">>;

} // namespace pelpipe
