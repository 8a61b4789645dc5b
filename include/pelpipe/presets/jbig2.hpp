#pragma once

#include <pelpipe/coders/context_coder.hpp>
#include <pelpipe/coders/earlier_glyphs.hpp>
#include <pelpipe/coders/generic_region.hpp>
#include <pelpipe/coders/halftone_periods.hpp>
#include <pelpipe/coders/mixing_coder.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/coders/weighted_pels.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>

namespace pelpipe {

/// T.88 section 6.2: a generic region. io/jbig2_file.hpp puts it in a file.
using jbig2 = pipeline<generic_region<>>;

/// The smallest exact coding of a two-level page that the library has.
using archive =
    pipeline<mixing_coder<nearest_pels<4>, nearest_pels<12>, nearest_pels<20>, nearest_pels<30>,
                          nearest_pels<48>, nearest_pels<80>, weighted_pels<nearest_pels<62>>,
                          halftone_periods, earlier_glyphs>>;

using jbig2_presets = preset_list<
    preset<"jbig2", jbig2, "ITU-T T.88, generic region">,
    preset<"archive", archive, "logistic mixing of neighbourhoods, screens and earlier glyphs">>;

} // namespace pelpipe
