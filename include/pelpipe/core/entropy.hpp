#pragma once

#include <cmath>
#include <concepts>
#include <ranges>

namespace pelpipe {

/// The first-order entropy of a whole message, in bits, from the count of each of its symbols.
template <std::ranges::input_range Counts>
    requires std::integral<std::ranges::range_value_t<Counts>>
double entropy_bits(const Counts& counts) {
    double total = 0;
    double weighted = 0;
    for (const auto count : counts) {
        if (count != 0) {
            const auto n = static_cast<double>(count);
            total += n;
            weighted += n * std::log2(n);
        }
    }
    return total == 0 ? 0 : (total * std::log2(total)) - weighted;
}

} // namespace pelpipe
