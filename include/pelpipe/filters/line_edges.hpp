#pragma once

#include <pelpipe/filters/edge_operator.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace pelpipe {

/// The derivative along the scan line. Direction 0 is a rise from the pel before, and 1 a fall.
struct line_edges {
    static constexpr unsigned directions = 2;

    static plane<edge_point> detect(gray_view picture) {
        plane<edge_point> edges{picture.size()};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            edge_point* edge = edges.row(y).data();
            int before = picture(0, y);
            for (const int sample : picture.row(y)) {
                *edge++ = {static_cast<std::uint8_t>(sample < before),
                           static_cast<std::uint8_t>(std::abs(sample - before))};
                before = sample;
            }
        }
        return edges;
    }

    static plane<std::int32_t> integrate(plane_view<const edge_point> edges) {
        constexpr std::int32_t limit = 1 << 29; // What `edge_operator` allows.
        plane<std::int32_t> picture{edges.size()};
        for (std::size_t y = 0; y < edges.height(); ++y) {
            std::int32_t* pel = picture.row(y).data();
            std::int32_t sum = 0;
            for (const edge_point edge : edges.row(y)) {
                sum += (1 - (2 * edge.direction)) * edge.magnitude * edge_brightness_unit;
                *pel++ = sum = std::clamp(sum, -limit, limit);
            }
        }
        return picture;
    }
};

} // namespace pelpipe
