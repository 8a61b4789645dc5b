#pragma once

#include <cmath>
#include <concepts>
#include <type_traits>

namespace pelpipe {

/// The first-order entropy of a whole message, in bits, from the count of each of its symbols.
template <class Counts>
    requires requires(const Counts& counts) {
        requires std::integral<std::remove_cvref_t<decltype(*counts.begin())>>;
    }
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
