#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace pelpipe {

/// Where a pel lies from the present one: `dx` to the right and `dy` down.
struct pel_offset {
    int dx = 0;
    int dy = 0;

    friend constexpr bool operator==(pel_offset, pel_offset) noexcept = default;
};

namespace detail {

/// How far to either side a neighbourhood may reach.
inline constexpr int max_reach = 16;

/// Whether the scan reaches that pel before the present one.
constexpr bool is_earlier(pel_offset at) noexcept { return at.dy < 0 || (at.dy == 0 && at.dx < 0); }

template <std::size_t Count>
constexpr bool all_earlier_and_near(const std::array<pel_offset, Count>& offsets) noexcept {
    return std::all_of(offsets.begin(), offsets.end(), [](pel_offset at) {
        return is_earlier(at) && -max_reach <= at.dx && at.dx <= max_reach;
    });
}

} // namespace detail

/// Any type with a `std::array` of `offsets`, each to a pel that comes before the present one and
/// is within 16 columns of it. Bit i of a state is the pel at `offsets[i]`, 1 for black,
/// and pels outside the picture are white. Pels listed from right to left along a row are read in
/// one step.
template <class Pels>
concept pel_neighbourhood = requires { requires detail::all_earlier_and_near(Pels::offsets); };

/// A neighbourhood written as a list: `neighbourhood<pel_offset{-1, 0}, pel_offset{0, -1}>`.
template <pel_offset... Offsets>
struct neighbourhood {
    static constexpr std::array<pel_offset, sizeof...(Offsets)> offsets{Offsets...};
};

/// The `Count` earlier pels nearest to the present one, nearest first. Of two at one distance, the
/// one in the nearer row comes first, and then the one on the left.
template <std::size_t Count>
    requires(Count <= 128)
struct nearest_pels {
    static constexpr std::array<pel_offset, Count> offsets = [] {
        std::array<pel_offset, Count> found{};
        std::size_t size = 0;
        for (int square = 1; size < Count; ++square) {
            for (int dy = 0; dy * dy <= square; --dy) {
                int dx = 0;
                while ((dx * dx) + (dy * dy) < square) {
                    ++dx;
                }
                const bool exact = (dx * dx) + (dy * dy) == square;
                if (exact && size < Count) {
                    found[size++] = {-dx, dy};
                }
                if (exact && size < Count && dx != 0 && dy != 0) {
                    found[size++] = {dx, dy};
                }
            }
        }
        return found;
    }();
};

namespace detail {

/// The rows above the present one that a neighbourhood touches.
template <pel_neighbourhood Pels>
inline constexpr std::size_t rows_above = [] {
    int top = 0;
    for (const pel_offset at : Pels::offsets) {
        top = std::min(top, at.dy);
    }
    return static_cast<std::size_t>(-top);
}();

} // namespace detail
} // namespace pelpipe
