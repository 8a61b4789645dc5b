#pragma once

#include <pelpipe/coders/detail/mixing/halftone_model.hpp>

namespace pelpipe {

/// A `context_model` for halftones: the pels one period of the screen away, and the place within
/// the screen. The encoder finds the periods by autocorrelation. On other pictures it costs one
/// bit.
struct halftone_periods : detail::halftone_model {};

} // namespace pelpipe
