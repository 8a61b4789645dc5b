#pragma once

#include <pelpipe/core/plane.hpp>

#include <cassert>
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

namespace detail {

/// For a coder of highs, whose planes may come from a user's stage.
template <plane_element T>
constexpr void assert_lows_cover([[maybe_unused]] basic_subband_view<T> subband) noexcept {
    assert(lies_within(subband.lows.size(), 0, 0, subband.picture.size()) &&
           "a stage hands on lows that are smaller than the picture");
}

} // namespace detail

} // namespace pelpipe
