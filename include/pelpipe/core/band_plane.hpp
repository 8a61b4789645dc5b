#pragma once

#include <pelpipe/core/plane.hpp>

#include <cstdint>

namespace pelpipe {

/// A picture, and an approximation of the same size that both sides have already.
template <plane_element T>
struct basic_band_view {
    plane_view<T> picture;
    gray_view lows;
};

using band_view = basic_band_view<const std::uint8_t>;
using mutable_band_view = basic_band_view<std::uint8_t>;

/// The kind of plane whose coder sends the "highs": what the lows lack.
struct band_plane {
    using view = band_view;
    using mutable_view = mutable_band_view;
};

} // namespace pelpipe
