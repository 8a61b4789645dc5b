#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

/// The 9/7 wavelet of Cohen, Daubechies and Feauveau, in integers and in place. At level n it works
/// on the values that are 2^n apart, and leaves the coarse picture in every second one of those:
///
///     coarse  across  coarse  across
///     down    both    down    both
namespace pelpipe::detail::wavelets {

using coefficients = plane<std::int32_t>;

inline constexpr unsigned levels = 8;

/// No picture of 16 bits comes near it. It keeps a damaged stream from overflowing the sums.
inline constexpr std::int64_t largest_coefficient = 1 << 26;

/// Adds to every other value a share of its two neighbours.
struct lifting_step {
    std::size_t first;   ///< 1 changes the details, and 0 the coarse values.
    std::int64_t weight; ///< With 12 fraction bits.

    [[nodiscard]] constexpr std::int32_t operator()(std::int64_t value, std::int64_t neighbours,
                                                    int sign) const noexcept {
        const std::int64_t lifted = value + (sign * (((weight * neighbours) + 2048) >> 12));
        return static_cast<std::int32_t>(
            std::clamp(lifted, -largest_coefficient, largest_coefficient));
    }
};

/// Alpha to delta of ITU-T T.800, annex F. The final scaling is left to the quantizer.
inline constexpr std::array<lifting_step, 4> lifting_steps{
    {{1, -6497}, {0, -217}, {1, 3616}, {0, 1817}}};

/// Calls `lift(place, before, after)` along a line, which is mirrored at both ends.
template <std::invocable<std::size_t, std::size_t, std::size_t> Lift>
void along(std::size_t length, std::size_t gap, lifting_step step, Lift lift) {
    for (std::size_t at = step.first * gap; at < length && gap < length; at += 2 * gap) {
        lift(at, at == 0 ? gap : at - gap, at + gap < length ? at + gap : at - gap);
    }
}

/// One step across and one down, which commute but for rounding. A `sign` of -1 undoes them.
template <compiled = compiled::on_use>
void lift(coefficients& values, std::size_t gap, lifting_step step, int sign) {
    const std::size_t width = values.width();
    const std::size_t height = values.height();
    const auto across = [&] {
        for (std::size_t y = 0; y < height; y += gap) {
            std::int32_t* const row = &values(0, y);
            along(width, gap, step, [&](std::size_t x, std::size_t left, std::size_t right) {
                row[x] = step(row[x], row[left] + row[right], sign);
            });
        }
    };
    const auto down = [&] {
        along(height, gap, step, [&](std::size_t y, std::size_t above, std::size_t below) {
            std::int32_t* const row = &values(0, y);
            const std::int32_t* const upper = &values(0, above);
            const std::int32_t* const lower = &values(0, below);
            for (std::size_t x = 0; x < width; x += gap) {
                row[x] = step(row[x], upper[x] + lower[x], sign);
            }
        });
    };
    if (sign > 0) {
        across();
        down();
    } else {
        down();
        across();
    }
}

template <compiled When = compiled::on_use>
void transform(coefficients& values) {
    for (unsigned level = 0; level < levels; ++level) {
        for (const lifting_step step : lifting_steps) {
            lift<When>(values, std::size_t{1} << level, step, 1);
        }
    }
}

template <compiled When = compiled::on_use>
void transform_back(coefficients& values) {
    for (unsigned level = levels; level-- != 0;) {
        for (std::size_t i = lifting_steps.size(); i-- != 0;) {
            lift<When>(values, std::size_t{1} << level, lifting_steps[i], -1);
        }
    }
}

} // namespace pelpipe::detail::wavelets
