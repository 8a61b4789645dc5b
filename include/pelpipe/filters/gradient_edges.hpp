#pragma once

#include <pelpipe/filters/detail/poisson.hpp>
#include <pelpipe/filters/edge_operator.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace pelpipe {

/// The gradient, from the pels to the left and above. Its direction is that in which the brightness
/// rises, in steps of 45 degrees clockwise from the right.
struct gradient_edges {
    static constexpr unsigned directions = 8;

    static plane<edge_point> detect(gray_view picture) {
        plane<edge_point> edges{picture.size()};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            edge_point* edge = edges.row(y).data();
            const std::uint8_t* above = picture.row(y == 0 ? 0 : y - 1).data();
            int left = picture(0, y);
            for (const int sample : picture.row(y)) {
                *edge++ = nearest(sample - left, sample - *above++);
                left = sample;
            }
        }
        return edges;
    }

    /// The picture whose gradient is nearest to these edges has their divergence as its Laplacian.
    static plane<std::int32_t> integrate(plane_view<const edge_point> edges) {
        plane<std::int32_t> divergence{edges.size()};
        for (std::size_t y = 0; y < edges.height(); ++y) {
            for (std::size_t x = 0; x < edges.width(); ++x) {
                const edge_point edge = edges(x, y);
                if (edge.magnitude == 0) {
                    continue;
                }
                const int length = edge.magnitude * edge_brightness_unit;
                const int across = length * cosines[edge.direction % 8U] / 256;
                const int down = length * cosines[(edge.direction + 6U) % 8] / 256;
                divergence(x, y) -= across + down;
                divergence(x == 0 ? 0 : x - 1, y) += across;
                divergence(x, y == 0 ? 0 : y - 1) += down;
            }
        }
        return detail::solve_poisson(divergence);
    }

private:
    static constexpr std::array<int, 8> cosines{256, 181, 0, -181, -256, -181, 0, 181};

    /// Of the eight directions, the one along which the gradient is longest.
    static edge_point nearest(int across, int down) noexcept {
        int best = 0;
        for (unsigned direction = 0; direction < 4; ++direction) {
            const int along = (across * cosines[direction]) + (down * cosines[(direction + 6) % 8]);
            const int ranked =
                (std::abs(along) * 8) + static_cast<int>(direction) + (along < 0 ? 4 : 0);
            best = std::max(best, ranked);
        }
        return {static_cast<std::uint8_t>(best % 8),
                static_cast<std::uint8_t>(std::min(best >> 11, 255))};
    }
};

} // namespace pelpipe
