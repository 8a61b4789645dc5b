#pragma once

#include <pelpipe/coders/ans_symbols.hpp>
#include <pelpipe/coders/mixed_residuals.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/blended.hpp>
#include <pelpipe/predictors/gradient_adjusted_predictor.hpp>
#include <pelpipe/predictors/least_squares_blend.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/local_least_squares.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/near_lossless.hpp>
#include <pelpipe/stages/channel_dpcm.hpp>
#include <pelpipe/stages/or_stored.hpp>
#include <pelpipe/stages/shorter_of.hpp>
#include <pelpipe/stages/used_levels.hpp>

/// Pictures of one to four channels and up to 16 bits, kept exactly or within a bound.
namespace pelpipe {

namespace detail {

template <int Dx, int Dy>
using sample_at = linear_predictor<1, linear_term{1, Dx, Dy}>;

using quick_blend = least_squares_blend<median_predictor, gradient_adjusted_predictor,
                                        sample_at<-1, 0>, sample_at<0, -1>, sample_at<-1, -1>,
                                        sample_at<1, -1>, sample_at<-2, 0>, sample_at<0, -2>>;

// These two, and the constants inside their policies, were chosen by trials on crops of eight Kodak
// photographs, on a CT slice, an MR slice and a radiograph, and on rendered text and drawings.
using best_blend = blended<local_least_squares<23, 8>, local_least_squares<7, 1>, median_predictor>;

using four_to_the_left =
    neighbourhood<pel_offset{-1, 0}, pel_offset{-2, 0}, pel_offset{-3, 0}, pel_offset{-4, 0}>;

using best_residuals = mixed_residuals<
    counts_in<closest_samples<0>, closest_samples<1>, closest_samples<2>, channel_differences>,
    repeats_in<samples_at<nearest_pels<20>>, samples_at<nearest_pels<4>>,
               samples_at<neighbourhood<>>, samples_at<four_to_the_left>>>;

} // namespace detail

/// Any picture, exactly and fast.
using lossless = or_stored<
    pipeline<used_levels, channel_dpcm<detail::quick_blend, exact_quantizer>, ans_symbols>>;

/// The same, but with no sample more than `Tolerance` off.
template <int Tolerance>
using near_lossless_fast =
    or_stored<pipeline<channel_dpcm<detail::quick_blend, near_lossless<Tolerance>>, ans_symbols>>;

/// Any picture, exactly and in the fewest bytes.
using lossless_best =
    or_stored<pipeline<used_levels, channel_dpcm<detail::best_blend, exact_quantizer>,
                       detail::best_residuals>>;

/// The same, but with no sample more than `Tolerance` off. Rounding hides the repeats of a drawing,
/// which is then far smaller if it is kept exactly, so both are tried.
template <int Tolerance>
using near_lossless_best =
    shorter_of<lossless_best, pipeline<channel_dpcm<detail::best_blend, near_lossless<Tolerance>>,
                                       detail::best_residuals>>;

using lossless_presets =
    preset_list<preset<"lossless", lossless, "prediction of colour and deep samples">,
                preset<"lossless-best", lossless_best, "mixed models of colour and deep samples">>;

} // namespace pelpipe
