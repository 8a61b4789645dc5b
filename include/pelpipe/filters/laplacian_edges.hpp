#pragma once

#include <pelpipe/filters/detail/poisson.hpp>
#include <pelpipe/filters/edge_operator.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace pelpipe {

/// The Laplacian, which marks both sides of an edge: direction 0 where a pel is darker than its
/// four neighbours, and 1 where it is brighter.
struct laplacian_edges {
    static constexpr unsigned directions = 2;

    static plane<edge_point> detect(gray_view picture) {
        plane<edge_point> edges{picture.size()};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            detail::for_each_neighbour_sum<1>(
                picture, y, 0,
                [row = picture.row(y), to = edges.row(y)](std::size_t x, std::int32_t sum) {
                    const int value = sum - (4 * row[x]);
                    to[x] = {static_cast<std::uint8_t>(value < 0),
                             static_cast<std::uint8_t>(std::min(std::abs(value), 255))};
                });
        }
        return edges;
    }

    static plane<std::int32_t> integrate(plane_view<const edge_point> edges) {
        plane<std::int32_t> laplacian{edges.size()};
        std::int32_t* value = laplacian.data();
        for (std::size_t y = 0; y < edges.height(); ++y) {
            for (const edge_point edge : edges.row(y)) {
                *value++ = (1 - (2 * edge.direction)) * edge.magnitude * edge_brightness_unit;
            }
        }
        return detail::solve_poisson(laplacian);
    }
};

} // namespace pelpipe
