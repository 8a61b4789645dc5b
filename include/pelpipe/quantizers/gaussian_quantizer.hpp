#pragma once

#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// The cube root of the Gaussian density, as 2^30 at its peak. e^-t is (1 - t / 4096)^4096.
constexpr std::int64_t gaussian_level_density(std::int64_t value, std::int64_t deviation) noexcept {
    constexpr std::int64_t one = 1 << 30;
    std::int64_t power = one - (one / 4096 * value * value / (6 * deviation * deviation));
    for (int squaring = 0; squaring < 12; ++squaring) {
        power = (power * power) >> 30;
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
