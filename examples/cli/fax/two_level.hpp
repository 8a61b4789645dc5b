#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

namespace pelpipe::cli {

/// The picture at another size, in black and white. Print keeps sharp edges, and a line that would
/// be thinner than a pel becomes one pel wide, whether it is black on white or white on black.
/// Photographs, and the halftones of a two-level picture, keep their tones. The print of a gray
/// picture is what `local_binarizer` finds.
bilevel_image scaled_two_level(bilevel_view picture, extent size);
bilevel_image scaled_two_level(gray_view picture, extent size);

} // namespace pelpipe::cli
