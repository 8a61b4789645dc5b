#pragma once

#include <pelpipe/core/plane.hpp>

#include <cstdint>

namespace pelpipe {

/// A picture, and an approximation of the same size that both sides have already.
template <plane_element T>
struct basic_subband_view {
    plane_view<T> picture;
    gray_view lows;
};

using subband_view = basic_subband_view<const std::uint8_t>;
using mutable_subband_view = basic_subband_view<std::uint8_t>;

/// The kind of plane whose coder sends the "highs": what the lows lack.
struct subband_plane {
    using view = subband_view;
    using mutable_view = mutable_subband_view;
};

} // namespace pelpipe
