#pragma once

#include <pelpipe/presets/ccitt.hpp>

namespace pelpipe {

/// Every pipeline that the library names.
using all_presets = ccitt_presets;

} // namespace pelpipe
