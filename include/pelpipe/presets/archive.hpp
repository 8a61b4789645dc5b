#pragma once

#include <pelpipe/coders/earlier_glyphs.hpp>
#include <pelpipe/coders/halftone_periods.hpp>
#include <pelpipe/coders/mixing_coder.hpp>
#include <pelpipe/coders/weighted_pels.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>

namespace pelpipe {

/// The smallest exact coding of a two-level page that the library has.
///
/// No table is trained. The tuned constants, here and in the coder and its models, come from small
/// trials on CCITT pages 1, 2, 4 and 5, one 300 dpi scan and a few dithered photographs. The stream
/// depends on them, so they cannot change.
using archive =
    pipeline<mixing_coder<nearest_pels<4>, nearest_pels<12>, nearest_pels<20>, nearest_pels<30>,
                          nearest_pels<48>, nearest_pels<80>, weighted_pels<nearest_pels<62>>,
                          halftone_periods, earlier_glyphs>>;

using archive_presets = preset_list<
    preset<"archive", archive, "logistic mixing of neighbourhoods, screens and earlier glyphs">>;

} // namespace pelpipe
