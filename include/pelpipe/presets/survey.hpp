#pragma once

#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/conditional_symbols.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/gray_words.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/orderers/shift_register_scan.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/least_squares.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/predictors/switched_predictor.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/log_quantizer.hpp>
#include <pelpipe/quantizers/tapered_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/emphasis.hpp>
#include <pelpipe/stages/noise_feedback.hpp>
#include <pelpipe/stages/rescan.hpp>

/// J. DiGiuseppe, "A Survey of Pictorial Data-Compression Techniques", 1969.
namespace pelpipe::survey {

// 2.1 Pure pulse coded modulation

template <quantizer Quantizer>
using quantize = pelpipe::dpcm<no_prediction, Quantizer>;
template <unsigned Bits>
using uniform = quantize<uniform_quantizer<1U << Bits>>;
using binary = each_symbol<binary_words>;
using statistical = each_symbol<huffman>;
using left_and_above_mean = linear_predictor<2, {1, 1, 0}, {1, 0, 1}>;

/// The standard that the survey measures the others against.
using pcm = pipeline<uniform<6>, binary>;
using pcm_log = pipeline<quantize<log_quantizer<32>>, binary>;
using roberts = pipeline<quantize<dithered<uniform_quantizer<8>>>, binary>;
using pcm_filtered = pipeline<emphasis<left_and_above_mean, 2>, uniform<4>, binary>;
using pcm_noise_feedback = pipeline<noise_feedback<previous_value, uniform_quantizer<16>>, binary>;
using pcm_random_scan = pipeline<rescan<shift_register_scan>, pcm>;
using pcm_gray_code = pipeline<uniform<6>, each_symbol<gray_words>>;
using pcm_huffman = pipeline<uniform<6>, statistical>;
using schreiber_conditional = pipeline<uniform<6>, conditional_symbols<huffman, 1>>;

// 2.2 Differential pulse code modulation

using line_above = linear_predictor<1, weighted_pel{1, 0, 1}>;
using slope = linear_predictor<1, {2, 1, 0}, {-1, 2, 0}>;
using planar = linear_predictor<1, {1, 1, 0}, {1, 0, 1}, {-1, 1, 1}>;
using circular = linear_predictor<1, {1, 1, 0}, {-1, 2, 1}, {1, 2, 2}, {-1, 1, 3}, {1, 0, 3},
                                  {-1, -1, 2}, {1, -1, 1}>;

/// Errors in the steps of `pcm`, so that the entropies can be compared.
template <sample_predictor Predictor>
using six_bit_errors = pelpipe::dpcm<Predictor, uniform_quantizer<129, 4, -258>>;
/// Graham's eight levels: fine where the eye sees errors, and coarse where it does not.
template <sample_predictor Predictor>
using tapered_errors = pelpipe::dpcm<Predictor, tapered_quantizer<8, 3, 48>>;

using dpcm = pipeline<six_bit_errors<previous_value>, statistical>;
using harrison_above = pipeline<six_bit_errors<line_above>, statistical>;
using harrison_slope = pipeline<six_bit_errors<slope>, statistical>;
using harrison_planar = pipeline<six_bit_errors<planar>, statistical>;
using harrison_circular = pipeline<six_bit_errors<circular>, statistical>;
using oneal =
    pipeline<pelpipe::dpcm<least_squares<{0, 1}, {1, 1}, {-1, 1}, {2, 0}>, lloyd_max<8>>, binary>;
using graham_dpcm = pipeline<tapered_errors<previous_value>, binary>;
using graham_alternate =
    pipeline<tapered_errors<switched_predictor<previous_value, line_above>>, binary>;
using oliver = pipeline<tapered_errors<previous_value>, statistical>;

// MORE
} // namespace pelpipe::survey

namespace pelpipe {

using survey_presets = preset_list<
    preset<"survey-pcm", survey::pcm, "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-pcm-log", survey::pcm_log, "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-roberts", survey::roberts, "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-pcm-filtered", survey::pcm_filtered, "DiGiuseppe 1969, section 2.1.1">,
    preset<"survey-pcm-noise-feedback", survey::pcm_noise_feedback,
           "DiGiuseppe 1969, section 2.1.1">,
    preset<"survey-pcm-random-scan", survey::pcm_random_scan, "DiGiuseppe 1969, section 2.1.2">,
    preset<"survey-pcm-gray-code", survey::pcm_gray_code, "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-pcm-huffman", survey::pcm_huffman, "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-schreiber-conditional", survey::schreiber_conditional,
           "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-dpcm", survey::dpcm, "DiGiuseppe 1969, section 2.2.1">,
    preset<"survey-harrison-above", survey::harrison_above, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-harrison-slope", survey::harrison_slope, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-harrison-planar", survey::harrison_planar, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-harrison-circular", survey::harrison_circular, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-oneal", survey::oneal, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-graham-dpcm", survey::graham_dpcm, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-graham-alternate", survey::graham_alternate, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-oliver", survey::oliver, "DiGiuseppe 1969, section 2.2.3">>;

} // namespace pelpipe
