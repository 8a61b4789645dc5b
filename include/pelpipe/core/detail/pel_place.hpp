#pragma once

#include <cstdint>

namespace pelpipe::detail {

/// The place of a pel in a small rectangle.
struct pel_place {
    std::uint32_t x = 0;
    std::uint32_t y = 0;
};

} // namespace pelpipe::detail
