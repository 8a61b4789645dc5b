#pragma once

#include <pelpipe/bits/neighbourhood.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The same pels, listed row by row and from right to left. A `pel_window` reads their state with
/// a step for each row, where `nearest_pels` takes one for each pel.
template <pel_neighbourhood Pels>
struct in_row_order {
    static constexpr std::size_t count = Pels::offsets.size();

    /// Where each pel of `Pels` comes in the new list.
    static constexpr std::array<std::size_t, count> places = [] {
        std::array<std::size_t, count> found{};
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const pel_offset a = Pels::offsets[i];
                const pel_offset b = Pels::offsets[j];
                ++found[a.dy > b.dy || (a.dy == b.dy && a.dx > b.dx) ? j : i];
            }
        }
        return found;
    }();

    static constexpr std::array<pel_offset, count> offsets = [] {
        std::array<pel_offset, count> sorted{};
        for (std::size_t i = 0; i < count; ++i) {
            sorted[places[i]] = Pels::offsets[i];
        }
        return sorted;
    }();

    /// Calls `visit(listed, ordered)` for every state, with its number under `Pels` and here.
    template <std::invocable<std::size_t, std::size_t> Visit>
    static void each_state(Visit visit) {
        // The two halves of a state are moved apart, so that a table for one half does for both.
        constexpr std::size_t low_states = std::size_t{1} << (count / 2);
        std::array<std::uint32_t, low_states> moved_low{};
        for (std::size_t low = 0; low < low_states; ++low) {
            moved_low[low] = moved(low);
        }
        for (std::size_t high = 0; high < std::size_t{1} << count; high += low_states) {
            const std::uint32_t moved_high = moved(high);
            for (std::size_t low = 0; low < low_states; ++low) {
                visit(high | low, std::size_t{moved_high | moved_low[low]});
            }
        }
    }

private:
    static constexpr std::uint32_t moved(std::size_t state) noexcept {
        std::uint32_t bits = 0;
        for (std::size_t i = 0; i < count; ++i) {
            bits |= static_cast<std::uint32_t>((state >> i) & 1) << places[i];
        }
        return bits;
    }
};

} // namespace pelpipe::detail
