#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/plane.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// What an edge operator finds at one pel.
struct edge_point {
    std::uint8_t direction = 0;
    std::uint8_t magnitude = 0;
};

/// An edge operator rebuilds brightness in this many parts of a gray level.
inline constexpr int edge_brightness_unit = 16;

/// A derivative of the picture, and its inverse. `detect` gives each pel one of `directions` and a
/// magnitude. `integrate` gives a picture that has those edges; its low frequencies may be
/// anything, and its values stay within plus and minus 2^29.
template <class Operator>
concept edge_operator =
    requires(const Operator& self, gray_view picture, plane_view<const edge_point> edges) {
        requires Operator::directions >= 1;
        { self.detect(picture) } -> std::same_as<plane<edge_point>>;
        { self.integrate(edges) } -> std::same_as<plane<std::int32_t>>;
    };

namespace detail {

template <class Operator>
concept checked_edge_operator =
    edge_operator<Operator> || slip_among<Operator, member::detect(gray_view),
                                          member::integrate(plane_view<const edge_point>)>;

} // namespace detail
} // namespace pelpipe
