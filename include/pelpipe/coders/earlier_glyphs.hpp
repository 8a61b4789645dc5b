#pragma once

#include <pelpipe/coders/detail/mixing/glyph_model.hpp>

namespace pelpipe {

/// A `context_model` for print, which predicts a glyph from its earlier copies. The encoder groups
/// the page's connected components into classes that look alike, and sends where they are. Both
/// sides then keep an average picture of each class. A bad match costs bits, but changes no pel.
struct earlier_glyphs : detail::glyph_model<> {};

} // namespace pelpipe
