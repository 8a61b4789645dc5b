#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

namespace pelpipe {

namespace detail {

/// The product, or the largest number if that overflows. No allocator grants so much.
template <std::unsigned_integral Number>
constexpr Number saturated_product(Number a, Number b) noexcept {
    constexpr Number most = std::numeric_limits<Number>::max();
    const bool small = (a | b) >> (std::numeric_limits<Number>::digits / 2) == 0;
    return small || a == 0 || b <= most / a ? a * b : most;
}

} // namespace detail

/// The width and height of a picture, in pels.
struct extent {
    std::size_t width = 0;
    std::size_t height = 0;

    constexpr extent() noexcept = default;

    /// Takes any integer types. A negative side becomes one so large that every limit refuses it.
    template <std::integral Width, std::integral Height>
    constexpr extent(Width columns, Height rows) noexcept
        : width(to_side(columns)), height(to_side(rows)) {}

    [[nodiscard]] constexpr std::uint64_t area() const noexcept {
        return detail::saturated_product<std::uint64_t>(width, height);
    }
    [[nodiscard]] constexpr bool empty() const noexcept { return width == 0 || height == 0; }

    friend constexpr bool operator==(extent, extent) noexcept = default;

private:
    template <std::integral Side>
    static constexpr std::size_t to_side(Side side) noexcept {
        return std::in_range<std::size_t>(side) ? static_cast<std::size_t>(side)
                                                : std::numeric_limits<std::size_t>::max();
    }
};

namespace detail {

/// Whether every pel of a rectangle of size `part`, whose top left pel is (x, y), lies in `whole`.
constexpr bool lies_within(extent whole, std::size_t x, std::size_t y, extent part) noexcept {
    return part.empty() || (x <= whole.width && part.width <= whole.width - x &&
                            y <= whole.height && part.height <= whole.height - y);
}

} // namespace detail

} // namespace pelpipe
