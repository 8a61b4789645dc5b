#pragma once

#include <cstdint>

namespace pelpipe::detail {

/// The guess for a gray pel with no neighbour to go by.
inline constexpr std::uint8_t mid_gray = 128;

} // namespace pelpipe::detail
