#pragma once

#include <pelpipe/coders/good_bad_runs.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/zero_runs.hpp>
#include <pelpipe/orderers/good_bad.hpp>
#include <pelpipe/orderers/good_states.hpp>
#include <pelpipe/orderers/graded.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/fixed_states.hpp>
#include <pelpipe/predictors/pooled_states.hpp>
#include <pelpipe/predictors/trained_states.hpp>
#include <pelpipe/stages/predict.hpp>

/// F. W. Mounts, A. N. Netravali and K. A. Walsh, "Some Extensions of the Ordering Techniques for
/// Compression of Two-Level Facsimile Pictures", Bell System Technical Journal, 1978.
namespace pelpipe::mounts {

/// Table I: the predictor for CCITT picture 2.
using table_i =
    fixed_states<four_pels, black_per_thousand<four_pels>{0, 700, 223, 994, 178, 945, 677, 999, 0,
                                                          310, 29, 846, 4, 800, 292, 988}>;

/// Section 2.1: the predictor of Table II, optimized for each picture.
using predictor = trained_states<four_pels>;

/// Section 2.2: ordering with a goodness threshold of 0.1.
using ordering = predict<predictor, good_bad<10>>;

/// Table II, row 1: one-dimensional run-length coding.
using plain_runs = pipeline<run_lengths<huffman>>;

/// Row 2: run-length coding of prediction errors.
using error_runs = pipeline<predict<predictor>, run_lengths<huffman>>;

/// Row 3: ordered prediction errors, one set of codes.
using ordered = pipeline<ordering, run_lengths<huffman>>;

/// Row 3 with the all-white state as the only good one.
using ordered_white = pipeline<predict<predictor, good_states<0>>, run_lengths<huffman>>;

/// Row 4: two sets of codes, the boundary run broken.
using two_codes = pipeline<ordering, good_bad_runs<huffman, boundary_run::broken>>;

/// Row 5: two sets of codes, the boundary run bridged.
using bridged = pipeline<ordering, good_bad_runs<huffman, boundary_run::bridged>>;

/// Row 6: one set of codes, the first run dropped.
using drop_first = pipeline<ordering, run_lengths<huffman, first_run::dropped>>;

/// Row 7: two sets of codes, the boundary bridged and the last decodable run dropped.
using drop_last = pipeline<ordering, good_bad_runs<huffman, boundary_run::dropped>>;

/// Past the paper: 16 pels, and 12 classes of state, each with its own runs and code.
using extended = pipeline<predict<pooled_states<nearest_pels<16>>, graded<12>>, zero_runs<huffman>>;

} // namespace pelpipe::mounts

namespace pelpipe {

using mounts_presets = preset_list<
    preset<"mounts-plain-runs", mounts::plain_runs, "Mounts et al. 1978, Table II row 1">,
    preset<"mounts-error-runs", mounts::error_runs, "Mounts et al. 1978, Table II row 2">,
    preset<"mounts-ordered", mounts::ordered, "Mounts et al. 1978, Table II row 3">,
    preset<"mounts-ordered-white", mounts::ordered_white,
           "Mounts et al. 1978, Table II row 3, only all-white good">,
    preset<"mounts-two-codes", mounts::two_codes, "Mounts et al. 1978, Table II row 4">,
    preset<"mounts-bridged", mounts::bridged, "Mounts et al. 1978, Table II row 5">,
    preset<"mounts-drop-first", mounts::drop_first, "Mounts et al. 1978, Table II row 6">,
    preset<"mounts-drop-last", mounts::drop_last, "Mounts et al. 1978, Table II row 7">,
    preset<"mounts-extended", mounts::extended, "after Mounts et al. 1978: 16 pels, 12 classes">>;

} // namespace pelpipe
