#pragma once

#include <pelpipe/core/plane.hpp>
#include <pelpipe/filters/area_means.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

/// From a picture's Laplacian back to the picture, by multigrid, in a fixed number of steps a pel.
/// The Laplacian is the sum of the four neighbours less four times the pel; a neighbour outside the
/// picture is the pel itself.
///
/// Relaxation soon removes the fine part of the error, but hardly the coarse part. So a V-cycle
/// solves for that on a grid of half the size, where it is finer, and adds the correction.
namespace pelpipe::detail {

using brightness_plane = plane<std::int32_t>;

/// Calls `visit(x, sum of the four neighbours)` for every `Step`th pel of a row, from `first` on.
template <std::size_t Step, plane_element T, std::invocable<std::size_t, std::int32_t> Visit>
void for_each_neighbour_sum(plane_view<const T> picture, std::size_t y, std::size_t first,
                            Visit visit) {
    const T* const row = picture.row(y).data();
    const T* const above = picture.row(y == 0 ? y : y - 1).data();
    const T* const below = picture.row(y + 1 == picture.height() ? y : y + 1).data();
    const std::size_t last = picture.width() - 1;
    std::size_t x = first;
    if (x == 0 && last != 0) {
        visit(0, above[0] + below[0] + row[0] + row[1]);
        x = Step;
    }
    for (; x < last; x += Step) {
        visit(x, above[x] + below[x] + row[x - 1] + row[x + 1]);
    }
    if (x == last) {
        visit(x, above[x] + below[x] + row[x == 0 ? 0 : x - 1] + row[x]);
    }
}

/// Red-black Gauss-Seidel relaxation: each pel takes the value, rounded, that gives it the wanted
/// Laplacian. A sweep is two passes, one over each colour of a chessboard.
inline void relax(const brightness_plane& laplacian, brightness_plane& picture) {
    constexpr std::size_t sweeps = 2; // Chosen by trial.
    for (std::size_t pass = 0; pass < 2 * sweeps; ++pass) {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            for_each_neighbour_sum<2>(
                picture.view(), y, (y + pass) % 2,
                [row = picture.row(y).data(), wanted = laplacian.row(y).data()](
                    std::size_t x, std::int32_t sum) { row[x] = (sum - wanted[x] + 2) >> 2; });
        }
    }
}

/// Improves `picture` here, then on a grid of half the size, and so on `depth` times.
inline void v_cycle(const brightness_plane& laplacian, brightness_plane& picture, int depth) {
    using halves = area_means<2>;
    relax(laplacian, picture);
    if (depth != 0) {
        // Doubling the grid's spacing multiplies a Laplacian by four, so the residuals of four pels
        // are summed, not averaged.
        brightness_plane residual{halves::reduced_size(picture.size())};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            for_each_neighbour_sum<1>(
                picture.view(), y, 0,
                [row = picture.row(y).data(), wanted = laplacian.row(y).data(),
                 to = residual.row(y / 2).data()](std::size_t x, std::int32_t sum) {
                    to[x / 2] += wanted[x] - sum + (4 * row[x]);
                });
        }
        brightness_plane coarse{residual.size()};
        v_cycle(residual, coarse, depth - 1);
        brightness_plane correction{picture.size()};
        halves::enlarge(coarse.view(), correction.mutable_view());
        const std::int32_t* next = correction.data();
        for (std::int32_t& pel : picture.pels()) {
            pel += *next++;
        }
    }
    relax(laplacian, picture);
}

/// Right for detail up to some 32 pels across. Stopping there keeps every value below 2^26 for a
/// Laplacian below 2^15, even one that no picture has.
inline brightness_plane solve_poisson(const brightness_plane& laplacian) {
    constexpr int cycles = 2;   // Chosen by trial.
    constexpr int halvings = 4; // The coarsest grid has a point for every 16 pels each way.
    brightness_plane picture{laplacian.size()};
    for (int cycle = 0; cycle < cycles; ++cycle) {
        v_cycle(laplacian, picture, halvings);
    }
    return picture;
}

} // namespace pelpipe::detail
