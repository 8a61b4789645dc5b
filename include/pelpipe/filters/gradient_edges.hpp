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
                const int across = length * cosine(edge.direction) / cosine_unit;
                const int down = length * sine(edge.direction) / cosine_unit;
                divergence(x, y) -= across + down;
                divergence(x == 0 ? 0 : x - 1, y) += across;
                divergence(x, y == 0 ? 0 : y - 1) += down;
            }
        }
        return detail::solve_poisson(divergence);
    }

private:
    static constexpr int cosine_bits = 8;
    static constexpr int cosine_unit = 1 << cosine_bits;
    /// 181 is that unit divided by the square root of 2.
    static constexpr std::array<int, directions> cosines{256, 181, 0, -181, -256, -181, 0, 181};

    static constexpr int cosine(unsigned direction) noexcept {
        return cosines[direction % directions];
    }
    /// The cosine three quarters of a turn on.
    static constexpr int sine(unsigned direction) noexcept {
        return cosine(direction + (3 * directions / 4));
    }

    /// Of the eight directions, the one along which the gradient is longest.
    static edge_point nearest(int across, int down) noexcept {
        // A candidate is a length above the bits of its direction, so one `max` chooses both.
        constexpr int direction_bits = 3;
        constexpr int half_turn = directions / 2;
        int best = 0;
        for (unsigned direction = 0; direction < directions / 2; ++direction) {
            const int along = (across * cosine(direction)) + (down * sine(direction));
            const int candidate = (std::abs(along) << direction_bits) +
                                  static_cast<int>(direction) + (along < 0 ? half_turn : 0);
            best = std::max(best, candidate);
        }
        const int length = best >> (direction_bits + cosine_bits);
        return {static_cast<std::uint8_t>(best % (1 << direction_bits)),
                static_cast<std::uint8_t>(std::min(length, 255))};
    }
};

} // namespace pelpipe
