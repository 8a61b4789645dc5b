#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

template <std::size_t Levels>
constexpr table_quantizer<Levels> log_table(unsigned black) noexcept {
    const std::uint64_t floor = fixed_log2(black);
    const std::uint64_t range = fixed_log2(black + 256) - floor;
    table_quantizer<Levels> table;
    unsigned first = 0;
    for (std::size_t level = 0; level < Levels; ++level) {
        unsigned end = first + 1;
        while ((fixed_log2(black + end) - floor) * Levels < (level + 1) * range) {
            ++end;
        }
        table.outputs[level] = static_cast<int>((first + end) / 2);
        if (level + 1 < Levels) {
            table.thresholds[level] = static_cast<int>(end);
        }
        first = end;
    }
    return table;
}

} // namespace detail

/// For samples: even steps in the logarithm of `Black` plus the sample, as the eye sees them.
template <std::size_t Levels, unsigned Black = 32>
    requires(Black >= 1)
using log_quantizer = fixed_quantizer<detail::log_table<Levels>(Black)>;

} // namespace pelpipe
