#pragma once

#include <pelpipe/coders/generic_region.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>

namespace pelpipe {

/// T.88 section 6.2: a generic region. io/jbig2_file.hpp puts it in a file.
using jbig2 = pipeline<generic_region<>>;

using jbig2_presets = preset_list<preset<"jbig2", jbig2, "ITU-T T.88, generic region">>;

} // namespace pelpipe
