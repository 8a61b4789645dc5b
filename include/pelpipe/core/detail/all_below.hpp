#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// Whether `byte_of(item)` is less than `limit` for every item. It is for assertions on whole rows
/// and planes, so it works in blocks of a fixed size, which compilers vectorize even at -O2.
/// Inlined into a caller that GCC takes for cold, it would not be vectorized.
template <class Item, std::invocable<Item> ByteOf>
[[gnu::noinline]] bool all_below(std::span<const Item> items, unsigned limit,
                                 ByteOf byte_of) noexcept {
    constexpr std::size_t block = 16; // The bytes in a vector of SSE2 or NEON.
    const auto larger = [](std::uint8_t a, std::uint8_t b) { return a < b ? b : a; };
    std::array<std::uint8_t, block> column_maxima{};
    std::size_t next = 0;
    for (; next + block <= items.size(); next += block) {
        for (std::size_t i = 0; i < block; ++i) {
            column_maxima[i] = larger(column_maxima[i], byte_of(items[next + i]));
        }
    }
    std::uint8_t largest = 0;
    for (const std::uint8_t maximum : column_maxima) {
        largest = larger(largest, maximum);
    }
    for (; next < items.size(); ++next) {
        largest = larger(largest, byte_of(items[next]));
    }
    return items.empty() || largest < limit;
}

inline bool all_below(std::span<const std::uint8_t> bytes, unsigned limit) noexcept {
    return all_below(bytes, limit, [](std::uint8_t byte) { return byte; });
}

} // namespace pelpipe::detail
