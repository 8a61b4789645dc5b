#pragma once

#include <concepts>
#include <type_traits>

#if !defined(__GNUC__)
#include <cmath>
#endif

namespace pelpipe {

namespace detail {

/// <cmath> would add a tenth to the time that a user of the fax codec alone waits for the compiler.
inline double n_log2_n(double n) noexcept {
#if defined(__GNUC__)
    return n * __builtin_log2(n);
#else
    return n * std::log2(n);
#endif
}

} // namespace detail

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
            weighted += detail::n_log2_n(n);
        }
    }
    return total == 0 ? 0 : detail::n_log2_n(total) - weighted;
}

} // namespace pelpipe
