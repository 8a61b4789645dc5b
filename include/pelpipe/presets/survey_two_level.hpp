#pragma once

#include <pelpipe/coders/dot_runs.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/michel_code.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/trained_golomb.hpp>
#include <pelpipe/coders/wyle_code.hpp>
#include <pelpipe/coders/zero_runs.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/trained_states.hpp>
#include <pelpipe/stages/density_entropy.hpp>
#include <pelpipe/stages/predict.hpp>

/// The coders of black and white pictures in DiGiuseppe's survey of 1969.
namespace pelpipe::survey {

/// Section 2.4.1: Michel's code for pica type, with its black prefix and its margin.
using michel = pipeline<dot_runs<michel_code>>;

/// Section 2.4.2: Wyle's code, whose runs can be printed before their words end.
using wyle = pipeline<run_lengths<wyle_code>>;

/// Section 2.4.2: Golomb's code for the runs between rare events. On a page, the events are the
/// changes of colour; among independent pels, they are the pels of the rarer colour.
using golomb = pipeline<predict<trained_states<nearest_pels<1>>>, zero_runs<trained_golomb>>;

/// Section 2.4.5: Wholey's prediction from 12 pels, with the error matrix run-length coded.
using wholey =
    pipeline<predict<trained_states<nearest_pels<12>>>, density_entropy, zero_runs<huffman>>;

} // namespace pelpipe::survey

namespace pelpipe {

using survey_two_level_presets =
    preset_list<preset<"survey-michel", survey::michel, "DiGiuseppe 1969, section 2.4.1">,
                preset<"survey-wyle", survey::wyle, "DiGiuseppe 1969, section 2.4.2">,
                preset<"survey-golomb", survey::golomb, "DiGiuseppe 1969, section 2.4.2">,
                preset<"survey-wholey", survey::wholey, "DiGiuseppe 1969, section 2.4.5">>;

} // namespace pelpipe
