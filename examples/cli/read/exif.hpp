#pragma once

#include "base/page.hpp"
#include "base/text.hpp"

namespace pelpipe::cli {

/// Turns a stored page upright as Exif data says, which starts with a TIFF header. The page also
/// gets the resolution if it has none, and the tags that TIFF shares. The rest is a reported loss.
void apply_exif(page& stored, byte_span exif, const limits& allowed);

} // namespace pelpipe::cli
