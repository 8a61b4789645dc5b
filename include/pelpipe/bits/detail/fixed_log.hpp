#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

/// Logarithms in integers, so that an encoder's choices are the same on every platform.
namespace pelpipe::detail {

/// Costs are counted in this many parts of a bit.
inline constexpr std::uint64_t one_bit = 1U << 16;

/// log2(1 + i / 64). Squaring doubles a logarithm, which brings out its next binary digit.
inline constexpr std::array<std::uint32_t, 65> log2_steps = [] {
    std::array<std::uint32_t, 65> steps{};
    for (std::size_t i = 0; i < 64; ++i) {
        std::uint64_t x = std::uint64_t{64 + i} << 24;
        std::uint32_t digits = 0;
        for (int digit = 0; digit < 16; ++digit) {
            x = (x * x) >> 30;
            digits = (digits << 1) | static_cast<std::uint32_t>(x >> 31);
            x >>= x >> 31;
        }
        steps[i] = digits;
    }
    steps[64] = one_bit;
    return steps;
}();

/// log2(n) in units of `one_bit`, to about four decimals. It never falls as n rises; 0 gives 0.
constexpr std::uint64_t fixed_log2(std::uint64_t n) noexcept {
    const auto zeros = static_cast<unsigned>(std::countl_zero(n | 1));
    const std::uint64_t fraction = (n << zeros) << 1;
    const auto step = static_cast<std::size_t>(fraction >> 58);
    const std::uint64_t rise = log2_steps[step + 1] - log2_steps[step];
    return ((63 - zeros) * one_bit) + log2_steps[step] + ((rise * ((fraction << 6) >> 48)) >> 16);
}

/// The ideal cost of `count` events out of `total`, in units of `one_bit`.
constexpr std::uint64_t ideal_cost(std::uint64_t count, std::uint64_t total) noexcept {
    return count * (fixed_log2(total) - fixed_log2(count));
}

} // namespace pelpipe::detail
