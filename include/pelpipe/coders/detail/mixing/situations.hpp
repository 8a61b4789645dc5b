#pragma once

#include <cstddef>

/// The situations of the library's models. The greatest wins, so a glyph outranks a halftone.
namespace pelpipe::detail {

inline constexpr std::size_t no_situation = 0;
inline constexpr std::size_t first_halftone_situation = 1; ///< To 16.
inline constexpr std::size_t first_glyph_situation = 17;   ///< To 41.

} // namespace pelpipe::detail
