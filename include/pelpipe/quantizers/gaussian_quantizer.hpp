#pragma once

#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// The cube root of the Gaussian density, which is e^-t for t = value^2 / (6 deviation^2), in
/// fixed point with 1 at the peak. It takes e^-t as (1 - t / n)^n, for an n reached by squaring.
constexpr std::int64_t gaussian_level_density(std::int64_t value, std::int64_t deviation) noexcept {
    constexpr int fraction_bits = 30; // The square of such a number fits 64 bits.
    constexpr std::int64_t one = 1 << fraction_bits;
    // The least for which t / n stays below 1: t is at most 255^2 / (6 * 2^2), or 2709.
    constexpr int squarings = 12;
    constexpr std::int64_t n = 1 << squarings;
    std::int64_t power = one - (one / n * value * value / (6 * deviation * deviation));
    for (int i = 0; i < squarings; ++i) {
        power = (power * power) >> fraction_bits;
    }
    return power;
}

template <std::size_t Levels>
constexpr table_quantizer<Levels> gaussian_table(int deviation) noexcept {
    std::int64_t total = 0;
    for (int value = -max_error; value <= max_error; ++value) {
        total += gaussian_level_density(value, deviation);
    }
    table_quantizer<Levels> table;
    std::int64_t below = 0;
    std::int64_t level = 0;
    for (int value = -max_error; value <= max_error; ++value) {
        below += gaussian_level_density(value, deviation);
        // A level's output is where the share below passes (level + 1/2) / Levels.
        for (; 2 * std::int64_t{Levels} * below > ((2 * level) + 1) * total; ++level) {
            table.outputs[static_cast<std::size_t>(level)] = value;
        }
    }
    place_thresholds(table);
    return table;
}

} // namespace detail

/// For values with a Gaussian distribution of this standard deviation. The levels are as dense as
/// the cube root of that distribution, which gives the least square error when there are many.
template <std::size_t Levels, int Deviation>
    requires(Deviation >= 2)
using gaussian_quantizer = fixed_quantizer<detail::gaussian_table<Levels>(Deviation)>;

} // namespace pelpipe
