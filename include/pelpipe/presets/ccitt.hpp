#pragma once

#include <pelpipe/coders/fax.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>

namespace pelpipe {

/// T.4 section 4.1: Group 3, one-dimensional.
using g3_1d = pipeline<mh_framed>;

/// T.4 section 4.2: Group 3, two-dimensional, with the K of fine resolution.
using g3_2d = pipeline<mr<4>>;

/// T.6: Group 4.
using g4 = pipeline<mmr>;

using ccitt_presets = preset_list<preset<"g3-1d", g3_1d, "ITU-T T.4, one-dimensional">,
                                  preset<"g3-2d", g3_2d, "ITU-T T.4, two-dimensional">,
                                  preset<"g4", g4, "ITU-T T.6">>;

} // namespace pelpipe
