#pragma once

#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/by_field.hpp>
#include <pelpipe/coders/conditional_symbols.hpp>
#include <pelpipe/coders/contour_chains.hpp>
#include <pelpipe/coders/contour_syllables.hpp>
#include <pelpipe/coders/dot_runs.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/gray_words.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/michel_code.hpp>
#include <pelpipe/coders/permitted_runs.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/symbol_runs.hpp>
#include <pelpipe/coders/trained_golomb.hpp>
#include <pelpipe/coders/wyle_code.hpp>
#include <pelpipe/coders/zero_runs.hpp>
#include <pelpipe/filters/alternate_lines.hpp>
#include <pelpipe/filters/area_means.hpp>
#include <pelpipe/filters/edge_operator.hpp>
#include <pelpipe/filters/gradient_edges.hpp>
#include <pelpipe/filters/laplacian_edges.hpp>
#include <pelpipe/filters/line_edges.hpp>
#include <pelpipe/filters/lowest_zones.hpp>
#include <pelpipe/filters/run_likelihood.hpp>
#include <pelpipe/filters/run_tolerance.hpp>
#include <pelpipe/filters/slope_changes.hpp>
#include <pelpipe/filters/strongest_zones.hpp>
#include <pelpipe/orderers/shift_register_scan.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/least_squares.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/predictors/switched_predictor.hpp>
#include <pelpipe/predictors/trained_states.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/gaussian_quantizer.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/log_quantizer.hpp>
#include <pelpipe/quantizers/near_lossless.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>
#include <pelpipe/quantizers/tapered_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/density_entropy.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/emphasis.hpp>
#include <pelpipe/stages/flatten_runs.hpp>
#include <pelpipe/stages/fourier.hpp>
#include <pelpipe/stages/interpolated_runs.hpp>
#include <pelpipe/stages/noise_feedback.hpp>
#include <pelpipe/stages/predict.hpp>
#include <pelpipe/stages/quantized_highs.hpp>
#include <pelpipe/stages/resample.hpp>
#include <pelpipe/stages/rescan.hpp>
#include <pelpipe/stages/subbands.hpp>
#include <pelpipe/stages/synthesized_highs.hpp>

/// J. DiGiuseppe, "A Survey of Pictorial Data-Compression Techniques", 1969. Where the survey gives
/// no threshold or table, the figures here are reconstructions.
namespace pelpipe::survey {

// 2.1 Pure pulse coded modulation

namespace detail {
template <quantizer Quantizer>
using quantize = pelpipe::dpcm<no_prediction, Quantizer>;
using left_and_above_mean = linear_predictor<2, {1, -1, 0}, {1, 0, -1}>;
} // namespace detail

template <unsigned Bits>
using uniform = detail::quantize<uniform_quantizer<1U << Bits>>;
using binary = each_symbol<binary_words>;
using statistical = each_symbol<huffman>;

/// The standard that the survey measures the others against.
using pcm = pipeline<uniform<6>, binary>;
using pcm_log = pipeline<detail::quantize<log_quantizer<32>>, binary>;
using roberts = pipeline<detail::quantize<dithered<uniform_quantizer<8>>>, binary>;
/// With noise that the receiver cannot subtract.
using roberts_noise_left_in =
    pipeline<detail::quantize<dithered<uniform_quantizer<8>, dither_noise::left_in>>, binary>;
using pcm_filtered = pipeline<emphasis<detail::left_and_above_mean, 2>, uniform<4>, binary>;
using pcm_noise_feedback = pipeline<noise_feedback<previous_value, uniform_quantizer<16>>, binary>;
using pcm_random_scan = pipeline<rescan<shift_register_scan>, pcm>;
using pcm_half_rate = pipeline<resample<area_means<2, 1>>, pcm>;
using pcm_gray_code = pipeline<uniform<6>, each_symbol<gray_words>>;
using pcm_huffman = pipeline<uniform<6>, statistical>;
using schreiber_conditional = pipeline<uniform<6>, conditional_symbols<huffman, 1>>;
using schreiber_second_order = pipeline<uniform<6>, conditional_symbols<huffman, 2>>;

// 2.2 Differential pulse code modulation. A predictor's terms are {weight, dx, dy}.

using line_above = linear_predictor<1, linear_term{1, 0, -1}>;
using slope = linear_predictor<1, {2, -1, 0}, {-1, -2, 0}>;
using planar = linear_predictor<1, {1, -1, 0}, {1, 0, -1}, {-1, -1, -1}>;
using circular = linear_predictor<1, {1, -1, 0}, {-1, -2, -1}, {1, -2, -2}, {-1, -1, -3},
                                  {1, 0, -3}, {-1, 1, -2}, {1, 1, -1}>;

namespace detail {
using optimal = least_squares<{0, -1}, {-1, -1}, {1, -1}, {-2, 0}>;
using alternate_mode = switched_predictor<previous_value, line_above>;
} // namespace detail

/// Errors in the steps of `pcm`, so that the entropies can be compared.
template <sample_predictor Predictor>
using six_bit_errors = pelpipe::dpcm<Predictor, signed_uniform_quantizer<129, 4>>;
/// Graham's eight levels: fine where the eye sees errors, and coarse where it does not.
template <sample_predictor Predictor>
using tapered_errors = pelpipe::dpcm<Predictor, tapered_quantizer<8, 3, 48>>;

using dpcm = pipeline<six_bit_errors<previous_value>, statistical>;
using harrison_above = pipeline<six_bit_errors<line_above>, statistical>;
using harrison_slope = pipeline<six_bit_errors<slope>, statistical>;
using harrison_planar = pipeline<six_bit_errors<planar>, statistical>;
using harrison_circular = pipeline<six_bit_errors<circular>, statistical>;
using oneal = pipeline<pelpipe::dpcm<detail::optimal, lloyd_max<8>>, binary>;
using graham_dpcm = pipeline<tapered_errors<previous_value>, binary>;
using graham_alternate = pipeline<tapered_errors<detail::alternate_mode>, binary>;
using oliver = pipeline<tapered_errors<previous_value>, statistical>;

// 2.3 PCM using frequency separation

namespace detail {
/// The frequencies of a scan line up to 1 / `Ratio` of the highest, sampled to suit.
template <std::size_t Ratio, coder_of<sample_plane> Coder>
using lows = pipeline<resample<area_means<Ratio, 1>>, Coder>;
template <plain_quantizer Quantizer, coder_of<symbol_plane> Coder>
using highs = pipeline<quantized_highs<Quantizer>, Coder>;
using seven_bit_pcm = pipeline<uniform<7>, binary>;
// The signal reaches 4 megacycles.
template <coder_of<symbol_plane> Words>
using up_to_1_mc = subbands<lows<2, seven_bit_pcm>, highs<tapered_quantizer<16, 3, 80>, Words>>;
template <coder_of<symbol_plane> Words>
using up_to_2_mc = subbands<lows<2, up_to_1_mc<Words>>, highs<tapered_quantizer<8, 4, 56>, Words>>;
template <coder_of<symbol_plane> Words>
using up_to_4_mc = subbands<lows<2, up_to_2_mc<Words>>, highs<tapered_quantizer<4, 4, 20>, Words>>;
} // namespace detail

using kretzmer_two_band = subbands<detail::lows<8, detail::seven_bit_pcm>,
                                   detail::highs<tapered_quantizer<8, 4, 72>, binary>>;

/// With the words of 7, 4, 3 and 2 bits that he proposed.
using kretzmer_four_band_plain = detail::up_to_4_mc<binary>;
/// With Huffman words for the upper three bands, which he did not have.
using kretzmer_four_band = detail::up_to_4_mc<statistical>;

// 2.4.1 Run-length encoding

/// For two-level pica type, with a black prefix and a margin code.
using michel = pipeline<dot_runs<michel_code>>;

// 2.4.2 Restricted run-length encoding

namespace detail {
using cherry_runs = standard_runs<1, 2, 4, 10>;
using long_runs = runs_up_to<1024>;
/// Newell and Geddes had to restrict the distance between changes of brightness.
using restricted_distances = symbol_runs<runs_up_to<20>>;
/// Where the survey gives no number of levels: the fewest that section 2.1.1 names for PCM.
using sixteen_levels = uniform<4>;
} // namespace detail

/// Not in the survey: it lengthens the runs, at the price of streaks.
using staircase = flatten_runs<run_tolerance<12>>;

using cherry = pipeline<staircase, uniform<7>, symbol_runs<detail::cherry_runs>>;
/// Two-level runs, which can be printed before their words end.
using wyle = pipeline<run_lengths<wyle_code>>;
/// The same words for continuous tones, each after the level of its run.
using wyle_gray = pipeline<detail::sixteen_levels,
                           symbol_runs<runs_up_to<max_side>, by_field<binary_words, wyle_code>>>;
/// The runs between rare events: changes of colour on a page, and among independent pels those of
/// the rarer colour.
using golomb = pipeline<predict<trained_states<nearest_pels<1>>>, zero_runs<trained_golomb>>;
using kubba = pipeline<flatten_runs<run_likelihood<5>>, uniform<7>, symbol_runs<runs_up_to<32>>>;

/// The brightness at each change of the quantized signal, and the distance to the next.
using gouriet_plain = pipeline<uniform<6>, symbol_runs<detail::long_runs, huffman>>;
using newell_geddes_plain = pipeline<uniform<6>, detail::restricted_distances>;
using newell_geddes_13 =
    pipeline<detail::quantize<log_quantizer<13>>, detail::restricted_distances>;
using gouriet = pipeline<staircase, uniform<6>, symbol_runs<detail::long_runs, huffman>>;
using newell_geddes = pipeline<staircase, uniform<6>, detail::restricted_distances>;

// 2.4.3 Dual mode and edge detection systems

namespace detail {
using large_highs = fixed_quantizer<symmetric_quantizer<7>({24, 50, 88}, {0, 34, 66, 110})>;
using pulse_heights = fixed_quantizer<table_quantizer<8>{{12, 20, 32, 50, 74, 108, 160},
                                                         {0, 15, 25, 40, 60, 88, 128, 192}}>;
using line_pulses = synthesized_highs<line_edges, pulse_heights, area_means<8, 1>>;
/// His thresholds are 3.6%, 10% and 5% of white.
using julesz_edges = slope_changes<9, 26, 13>;
/// His second set: 5%, 10% and 7.2%.
using julesz_coarse_edges = slope_changes<13, 26, 18>;
template <knot_detector Edges, symbol_code Distances>
using julesz_runs =
    interpolated_runs<Edges, 16, uniform_quantizer<64>, uniform_quantizer<16>, Distances>;
} // namespace detail

using schreiber_knapp =
    subbands<detail::lows<8, pcm>, detail::highs<detail::large_highs, symbol_runs<runs_up_to<32>>>>;

using newell_geddes_dual =
    subbands<detail::lows<8, pcm>,
             detail::highs<detail::large_highs, detail::restricted_distances>>;

using synthetic_highs =
    subbands<detail::lows<8, pcm>,
             pipeline<detail::line_pulses, pulse_runs<detail::long_runs, huffman>>>;

using julesz = pipeline<detail::julesz_runs<detail::julesz_edges, binary_words>>;
using julesz_coarse = pipeline<detail::julesz_runs<detail::julesz_coarse_edges, binary_words>>;
using julesz_statistical = pipeline<detail::julesz_runs<detail::julesz_edges, huffman>>;
using gabor_hill = pipeline<resample<alternate_lines<3>>, julesz>;

// 2.4.4 Contour detection and encoding

/// One six-bit sample for each area of `Side` by `Side` pels.
template <std::size_t Side>
using area_lows = pipeline<resample<area_means<Side>>, pcm>;

namespace detail {
using edge_heights = fixed_quantizer<table_quantizer<5>{{16, 30, 54, 96}, {0, 22, 40, 70, 124}}>;
template <edge_operator Operator>
using contour_edges = synthesized_highs<Operator, edge_heights, area_means<8>>;
template <edge_operator Operator, symbol_code Code = huffman>
using contours = contour_chains<Operator::directions, Code, 3>;
template <edge_operator Operator, symbol_code Code = huffman>
using contour_highs = pipeline<contour_edges<Operator>, contours<Operator, Code>>;
} // namespace detail

using graham_contour = subbands<area_lows<8>, detail::contour_highs<gradient_edges>>;
using graham_contour_laplacian = subbands<area_lows<8>, detail::contour_highs<laplacian_edges>>;
/// With words of fixed length.
using graham_contour_plain =
    subbands<area_lows<8>, detail::contour_highs<gradient_edges, binary_words>>;
/// For two-level pictures.
using cheydleur = pipeline<contour_syllables<huffman>>;
using cheydleur_gray = pipeline<detail::sixteen_levels, contour_syllables<huffman, symbol_plane>>;

// 2.4.5 Area encoding

template <int Tolerance>
using corrections = detail::highs<near_lossless<Tolerance>, pulse_runs<detail::long_runs, huffman>>;

using cunningham_3x3 = subbands<area_lows<3>, corrections<22>>;
using cunningham_5x5 = subbands<area_lows<5>, corrections<28>>;
/// The survey says only that this has the quality of 3x3. The tolerance is the widest at which the
/// mean PSNR of the four test photographs reaches that of `cunningham_3x3`.
using cunningham_5x5_modified = subbands<area_lows<5>, corrections<17>>;
/// Two-level prediction from 12 pels, with the error matrix run-length coded.
using wholey =
    pipeline<predict<trained_states<nearest_pels<12>>>, density_entropy, zero_runs<huffman>>;

// 2.5 Compression techniques using picture transformation

using gaussian_levels = gaussian_quantizer<64, fourier_deviation>;
using fourier_mask = pipeline<fourier<strongest_zones<4>, gaussian_levels>, binary>;
using fourier_energy = pipeline<fourier<lowest_zones<65, 3>, gaussian_levels>, binary>;

} // namespace pelpipe::survey

namespace pelpipe {

using survey_presets = preset_list<
    preset<"survey-pcm", survey::pcm, "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-pcm-log", survey::pcm_log, "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-roberts", survey::roberts, "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-roberts-noise-left-in", survey::roberts_noise_left_in,
           "DiGiuseppe 1969, section 2.1.4">,
    preset<"survey-pcm-filtered", survey::pcm_filtered, "DiGiuseppe 1969, section 2.1.1">,
    preset<"survey-pcm-noise-feedback", survey::pcm_noise_feedback,
           "DiGiuseppe 1969, section 2.1.1">,
    preset<"survey-pcm-random-scan", survey::pcm_random_scan, "DiGiuseppe 1969, section 2.1.2">,
    preset<"survey-pcm-half-rate", survey::pcm_half_rate, "DiGiuseppe 1969, section 2.1.3">,
    preset<"survey-pcm-gray-code", survey::pcm_gray_code, "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-pcm-huffman", survey::pcm_huffman, "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-schreiber-conditional", survey::schreiber_conditional,
           "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-schreiber-second-order", survey::schreiber_second_order,
           "DiGiuseppe 1969, section 2.1.5">,
    preset<"survey-dpcm", survey::dpcm, "DiGiuseppe 1969, section 2.2.1">,
    preset<"survey-harrison-above", survey::harrison_above, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-harrison-slope", survey::harrison_slope, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-harrison-planar", survey::harrison_planar, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-harrison-circular", survey::harrison_circular, "DiGiuseppe 1969, section 2.2.2">,
    preset<"survey-oneal", survey::oneal, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-graham-dpcm", survey::graham_dpcm, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-graham-alternate", survey::graham_alternate, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-oliver", survey::oliver, "DiGiuseppe 1969, section 2.2.3">,
    preset<"survey-kretzmer-two-band", survey::kretzmer_two_band, "DiGiuseppe 1969, section 2.3">,
    preset<"survey-kretzmer-four-band-plain", survey::kretzmer_four_band_plain,
           "DiGiuseppe 1969, section 2.3">,
    preset<"survey-kretzmer-four-band", survey::kretzmer_four_band, "DiGiuseppe 1969, section 2.3">,
    preset<"survey-michel", survey::michel, "DiGiuseppe 1969, section 2.4.1">,
    preset<"survey-cherry", survey::cherry, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-wyle", survey::wyle, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-wyle-gray", survey::wyle_gray, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-golomb", survey::golomb, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-kubba", survey::kubba, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-gouriet-plain", survey::gouriet_plain, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-newell-geddes-plain", survey::newell_geddes_plain,
           "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-newell-geddes-13", survey::newell_geddes_13, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-gouriet", survey::gouriet, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-newell-geddes", survey::newell_geddes, "DiGiuseppe 1969, section 2.4.2">,
    preset<"survey-schreiber-knapp", survey::schreiber_knapp, "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-newell-geddes-dual", survey::newell_geddes_dual,
           "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-synthetic-highs", survey::synthetic_highs, "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-julesz", survey::julesz, "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-julesz-coarse", survey::julesz_coarse, "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-julesz-statistical", survey::julesz_statistical,
           "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-gabor-hill", survey::gabor_hill, "DiGiuseppe 1969, section 2.4.3">,
    preset<"survey-graham-contour", survey::graham_contour, "DiGiuseppe 1969, section 2.4.4">,
    preset<"survey-graham-contour-laplacian", survey::graham_contour_laplacian,
           "DiGiuseppe 1969, section 2.4.4">,
    preset<"survey-graham-contour-plain", survey::graham_contour_plain,
           "DiGiuseppe 1969, section 2.4.4">,
    preset<"survey-cheydleur", survey::cheydleur, "DiGiuseppe 1969, section 2.4.4">,
    preset<"survey-cheydleur-gray", survey::cheydleur_gray, "DiGiuseppe 1969, section 2.4.4">,
    preset<"survey-cunningham-3x3", survey::cunningham_3x3, "DiGiuseppe 1969, section 2.4.5">,
    preset<"survey-cunningham-5x5", survey::cunningham_5x5, "DiGiuseppe 1969, section 2.4.5">,
    preset<"survey-cunningham-5x5-modified", survey::cunningham_5x5_modified,
           "DiGiuseppe 1969, section 2.4.5">,
    preset<"survey-wholey", survey::wholey, "DiGiuseppe 1969, section 2.4.5">,
    preset<"survey-fourier-mask", survey::fourier_mask, "DiGiuseppe 1969, section 2.5">,
    preset<"survey-fourier-energy", survey::fourier_energy, "DiGiuseppe 1969, section 2.5">>;

} // namespace pelpipe
