#pragma once

#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>

#include <cstddef>

namespace pelpipe {

namespace detail {

template <std::size_t Levels>
constexpr table_quantizer<Levels> tapered_table(int finest, int largest) noexcept {
    constexpr int top = int{Levels} - 1;
    table_quantizer<Levels> table;
    for (std::size_t level = 0; level < Levels; ++level) {
        const long long half_steps = (2 * static_cast<int>(level)) - top;
        const long long cube = half_steps * half_steps * half_steps;
        const long long even_part = half_steps * finest / 2;
        // Makes up what even steps would lack at the outermost outputs, where `half_steps` is
        // `top`.
        const long long cubic_part = cube * (largest - (top * finest / 2)) / top / top / top;
        table.outputs[level] = static_cast<int>(even_part + cubic_part);
    }
    place_thresholds(table);
    return table;
}

} // namespace detail

/// For errors: steps of about `Finest` around zero, which widen along a cubic until the outermost
/// outputs are plus and minus `Largest`.
template <std::size_t Levels, int Finest, int Largest>
    requires(Finest >= 2 && 2 * Largest >= (int{Levels} - 1) * Finest)
using tapered_quantizer = fixed_quantizer<detail::tapered_table<Levels>(Finest, Largest)>;

} // namespace pelpipe
