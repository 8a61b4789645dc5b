#pragma once

#include <pelpipe/core/extent.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// A rectangle of pels. `right` and `bottom` lie just outside it.
struct box {
    std::size_t left = 0;
    std::size_t top = 0;
    std::size_t right = 0;
    std::size_t bottom = 0;

    [[nodiscard]] constexpr extent size() const noexcept { return {right - left, bottom - top}; }
};

} // namespace pelpipe::detail
