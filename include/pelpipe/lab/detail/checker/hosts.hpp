#pragma once

#include <pelpipe/coders/arithmetic_symbols.hpp>
#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/class_runs.hpp>
#include <pelpipe/coders/context_coder.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/mixing_coder.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/symbol_runs.hpp>
#include <pelpipe/filters/area_means.hpp>
#include <pelpipe/lab/detail/checker/stand_ins.hpp>
#include <pelpipe/orderers/graded.hpp>
#include <pelpipe/orderers/tiled.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/flatten_runs.hpp>
#include <pelpipe/stages/fourier.hpp>
#include <pelpipe/stages/halftone.hpp>
#include <pelpipe/stages/interpolated_runs.hpp>
#include <pelpipe/stages/layered.hpp>
#include <pelpipe/stages/predict.hpp>
#include <pelpipe/stages/ranked_codewords.hpp>
#include <pelpipe/stages/reorder.hpp>
#include <pelpipe/stages/resample.hpp>
#include <pelpipe/stages/rescan.hpp>
#include <pelpipe/stages/synthesized_highs.hpp>

/// For each concept, a link that runs its policies.
namespace pelpipe::detail::checker {

template <class Policy>
auto host_of([[maybe_unused]] const Policy& policy) {
    using steps = uniform_quantizer<16>;
    if constexpr (pipeline_link<Policy>) {
        return policy;
    } else if constexpr (sample_predictor<Policy>) {
        return dpcm<Policy, exact_quantizer>{.predictor = policy};
    } else if constexpr (symbol_context<Policy>) {
        return arithmetic_symbols<Policy>{policy};
    } else if constexpr (quantizer<Policy>) {
        return dpcm<no_prediction, Policy>{.quantizer = policy};
    } else if constexpr (state_predictor<Policy>) {
        return predict<Policy, graded<2>>{.predictor = policy};
    } else if constexpr (line_orderer<Policy>) {
        return predict<trained_states<four_pels>, Policy>{.orderer = policy};
    } else if constexpr (scan_order<Policy>) {
        return rescan<Policy>{policy};
    } else if constexpr (picture_orderer<Policy> || trained_picture_orderer<Policy>) {
        return reorder<Policy>{policy};
    } else if constexpr (tile_layout<Policy>) {
        return reorder<tiled<Policy, bayer<4>>>{};
    } else if constexpr (symbol_code<Policy>) {
        return each_symbol<Policy>{policy};
    } else if constexpr (run_code<Policy>) {
        return run_lengths<Policy>{policy};
    } else if constexpr (class_run_code<Policy> || class_line_code<Policy>) {
        return pipeline<predict<trained_states<four_pels>, graded<4>>, class_runs<Policy>>{
            {}, {policy}};
    } else if constexpr (permitted_runs<Policy>) {
        return symbol_runs<Policy>{.runs = policy};
    } else if constexpr (ranking<Policy>) {
        return ranked_codewords<Policy>{policy};
    } else if constexpr (context_model<Policy>) {
        return mixing_coder<Policy>{};
    } else if constexpr (probability_model<Policy>) {
        return context_coder<four_pels, range_code<Policy>>{};
    } else if constexpr (arithmetic_code<Policy>) {
        return context_coder<four_pels, Policy>{};
    } else if constexpr (halftoner<Policy>) {
        return halftone<Policy>{policy};
    } else if constexpr (resampler<Policy>) {
        return resample<Policy>{policy};
    } else if constexpr (run_detector<Policy>) {
        return flatten_runs<Policy>{policy};
    } else if constexpr (knot_detector<Policy>) {
        return interpolated_runs<Policy, 16, steps, steps>{.detector = policy};
    } else if constexpr (edge_operator<Policy>) {
        return synthesized_highs<Policy, steps, area_means<2>>{.edges = policy};
    } else if constexpr (zone_selector<Policy>) {
        return fourier<Policy, signed_uniform_quantizer<15>>{.selector = policy};
    } else {
        static_assert(segmenter<Policy>,
                      "pelpipe: find_fault takes a pipeline, a link or a policy, and this type "
                      "meets none of their concepts; are its members all there, and const?");
        return layered<Policy, verbatim<bit_plane>, verbatim<sample_plane>>{.segmenter = policy};
    }
}

/// A coder that begins with `link`.
template <pipeline_link Link>
auto ended(const Link& link) {
    if constexpr (stage<Link>) {
        return pipeline<Link, verbatim<typename Link::output>>{link, {}};
    } else {
        return pipeline<Link>{link};
    }
}

} // namespace pelpipe::detail::checker
