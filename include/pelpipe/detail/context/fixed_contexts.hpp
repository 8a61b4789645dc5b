#pragma once

#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/bits/neighbourhood.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <utility>

namespace pelpipe::detail {

/// The columns that a neighbourhood spans in the rows above, and how far back in the present one.
template <pel_neighbourhood Pels>
inline constexpr auto span_of = [] {
    struct {
        int left = 0;
        int right = 0;
        int back = 0;
    } span;
    for (const pel_offset at : Pels::offsets) {
        span.left = std::min(span.left, at.dy < 0 ? at.dx : 0);
        span.right = std::max(span.right, at.dx);
        span.back = std::max(span.back, at.dy == 0 ? -at.dx : 0);
    }
    return span;
}();

/// The rows above one chunk of pels, a register for each. The present column is `max_reach` bits
/// from the top, and the registers shift left as the coder moves on:
///
///     | 16 pels to the left | the chunk's 32 columns | 16 pels to the right |
///
/// Unlike a `pel_window` it never reloads, and so can pass over many pels with one shift.
template <pel_neighbourhood Pels>
class fixed_window {
public:
    fixed_window(const recent_rows<rows_above<Pels>>& rows, std::size_t x) noexcept {
        each_row([&](std::size_t i) {
            above_[i] = bits_from(rows.row(i + 1) - 1, x + word_bits - max_reach);
        });
    }

    /// The widest picture that one window lasts for, since white follows it.
    static constexpr std::size_t max_width = word_bits - max_reach;

    /// At the start of a row of such a picture. The nearest row above comes first.
    explicit fixed_window(const std::array<word, rows_above<Pels>>& rows) noexcept {
        each_row([&](std::size_t i) { above_[i] = rows[i] >> max_reach; });
    }

    /// Bit i is the pel at `Pels::offsets[i]`. `left` ends with the pel before the present one.
    [[nodiscard]] std::size_t context(word left) const noexcept {
        return [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
            return static_cast<std::size_t>((word{0} | ... | group_from<I>(left)));
        }(std::make_index_sequence<Pels::offsets.size()>{});
    }

    void advance(std::size_t count) noexcept {
        each_row([&](std::size_t i) { above_[i] <<= count; });
    }

    /// Marks, from the present pel on, at least those with a neighbour above that is not `colour`.
    [[nodiscard]] word other_colour(word colour) const noexcept {
        word pels = 0;
        each_row([&](std::size_t i) { pels |= above_[i] ^ colour; });
        constexpr int columns = span_of<Pels>.right - span_of<Pels>.left + 1;
        constexpr int leftmost_neighbour = max_reach + span_of<Pels>.left; // From the top bit.
        return dilated<columns>(pels) << leftmost_neighbour;
    }

private:
    /// Each bit becomes the OR of `Count` from itself rightwards.
    template <int Count>
    static constexpr word dilated(word pels) noexcept {
        if constexpr (Count > 1) {
            pels = dilated<(Count + 1) / 2>(pels);
            pels |= pels << (Count / 2);
        }
        return pels;
    }

    /// Neighbours that lie in their row as they do in the context are moved by one shift and one
    /// mask. Returns the group that starts with neighbour `I`, or 0 if that is not a group's first.
    template <std::size_t I>
    [[nodiscard]] word group_from(word left) const noexcept {
        constexpr pel_offset at = Pels::offsets[I];
        constexpr word mask = [] {
            constexpr pel_offset own = Pels::offsets[I];
            word bits = 0;
            for (std::size_t j = 0; j < Pels::offsets.size(); ++j) {
                const int dx = own.dx + static_cast<int>(I) - static_cast<int>(j);
                bits |= word{Pels::offsets[j] == pel_offset{dx, own.dy}} << j;
            }
            return bits;
        }();
        constexpr int bit_in_row = (at.dy == 0 ? -1 : int{word_bits} - 1 - max_reach) - at.dx;
        constexpr int shift = bit_in_row - static_cast<int>(I);
        if constexpr (std::countr_zero(mask) != I) {
            return 0;
        } else if constexpr (at.dy == 0) {
            return std::rotr(left, shift) & mask;
        } else {
            return (above_[static_cast<std::size_t>(-1 - at.dy)] >> shift) & mask;
        }
    }

    template <std::invocable<std::size_t> Step>
    static void each_row(Step step) noexcept {
        [&]<std::size_t... I>(std::index_sequence<I...> /*rows*/) {
            (step(I), ...);
        }(std::make_index_sequence<rows_above<Pels>>{});
    }

    std::array<word, rows_above<Pels>> above_{};
};

/// Numbers the context of each pel by the state of a neighbourhood.
template <pel_neighbourhood Pels>
class fixed_contexts {
public:
    static constexpr std::size_t count = std::size_t{1} << Pels::offsets.size();

    explicit fixed_contexts(std::size_t width) : rows_(width) {}

    [[nodiscard]] recent_rows<rows_above<Pels>>& rows() noexcept { return rows_; }

    [[nodiscard]] fixed_window<Pels> window_at(std::size_t x) const noexcept { return {rows_, x}; }

    /// The last pels of the present row that a context may hold.
    [[nodiscard]] static constexpr word left_mask() noexcept {
        return (word{1} << span_of<Pels>.back) - 1;
    }

    /// Not zero if a row above has a black pel in word `index`.
    [[nodiscard]] word ink_above(std::size_t index) const noexcept {
        word ink = 0;
        for (std::size_t up = 1; up <= rows_above<Pels>; ++up) {
            ink |= rows_.row(up)[index];
        }
        return ink;
    }

private:
    recent_rows<rows_above<Pels>> rows_;
};

} // namespace pelpipe::detail
