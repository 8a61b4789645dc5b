#pragma once

#include <cstdint>

/// Exact comparisons of a count with a fraction of a total.
namespace pelpipe::detail::regions {

struct fraction {
    std::uint64_t numerator;
    std::uint64_t denominator;
};

constexpr bool at_least(std::uint64_t count, fraction share, std::uint64_t total) noexcept {
    return share.denominator * count >= share.numerator * total;
}

constexpr bool more_than(std::uint64_t count, fraction share, std::uint64_t total) noexcept {
    return share.denominator * count > share.numerator * total;
}

constexpr bool less_than(std::uint64_t count, fraction share, std::uint64_t total) noexcept {
    return !at_least(count, share, total);
}

} // namespace pelpipe::detail::regions
