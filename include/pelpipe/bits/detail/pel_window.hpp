#pragma once

#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/word.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

namespace pelpipe::detail {

/// The pels around one pel, a register for each row. It slides along the present row of a
/// `recent_rows`, and gives the state of any neighbourhood that fits in it.
template <std::size_t Above>
class pel_window {
public:
    /// The present row is read only to the left of `x`.
    explicit pel_window(const recent_rows<Above>& rows, std::size_t x = 0) noexcept : rows_(&rows) {
        seek(x);
    }

    [[nodiscard]] std::size_t x() const noexcept { return x_; }

    /// Jumps to a column, up to the end of the last word. The present row must hold the pels to its
    /// left.
    void seek(std::size_t x) noexcept {
        x_ = x;
        pels_[0] = bits_from(rows_->row(0) - 1, x);
        load_above();
    }

    /// Steps over the present pel, which is `black` or not. It does not store that in the row.
    void advance(bool black) noexcept {
        pels_[0] = (pels_[0] << 1) | word{black};
        if (++x_ % chunk_pels == 0) {
            load_above();
        } else {
            each_above([this](std::size_t up) { pels_[up] <<= 1; });
        }
    }

    /// The window `count` pels further on, which is less than `chunk_pels`, for taking a
    /// state from. `present` begins with the pels that it passes.
    [[nodiscard]] pel_window ahead(std::size_t count, word present) const noexcept {
        pel_window moved = *this;
        moved.pels_[0] = (pels_[0] << count) | ((present >> 1) >> (63 - count));
        each_above([&](std::size_t up) { moved.pels_[up] <<= count; });
        return moved;
    }

    /// The window at `x`, which is less than `chunk_pels` further on, for a caller that keeps the
    /// pels to the `left` itself.
    [[nodiscard]] pel_window at(std::size_t x, word left) const noexcept {
        return [&]<std::size_t... Up>(std::index_sequence<Up...> /*rows*/) {
            return pel_window{rows_, x, {left, (pels_[Up + 1] << (x - x_))...}};
        }(std::make_index_sequence<Above>{});
    }

    /// Bit i is the pel at `Pels::offsets[First + i]`. A neighbourhood of more than 64 pels is read
    /// in parts, with `First` at 0, 64 and so on.
    template <pel_neighbourhood Pels, std::size_t First = 0>
        requires(rows_above<Pels> <= Above && First <= Pels::offsets.size())
    [[nodiscard]] word state() const noexcept {
        constexpr std::size_t count = std::min<std::size_t>(Pels::offsets.size() - First, 64);
        return [&]<std::size_t... Bit>(std::index_sequence<Bit...> /*bits*/) {
            return (word{0} | ... | stretch<Pels, First, count, Bit>());
        }(std::make_index_sequence<count>{});
    }

private:
    pel_window(const recent_rows<Above>* rows, std::size_t x,
               const std::array<word, Above + 1>& pels) noexcept
        : rows_(rows), x_(x), pels_(pels) {}

    /// The neighbours from `Bit` on that lie side by side, in their place in the state; nothing if
    /// `Bit` is inside such a stretch.
    template <pel_neighbourhood Pels, std::size_t First, std::size_t Count, std::size_t Bit>
    [[nodiscard]] word stretch() const noexcept {
        constexpr std::size_t length = [] {
            const auto follows = [](std::size_t bit) {
                const pel_offset before = Pels::offsets[First + bit - 1];
                return Pels::offsets[First + bit] == pel_offset{before.dx - 1, before.dy};
            };
            std::size_t end = Bit + 1;
            while (end < Count && follows(end)) {
                ++end;
            }
            return Bit != 0 && follows(Bit) ? 0 : end - Bit;
        }();
        constexpr pel_offset at = Pels::offsets[First + Bit];
        constexpr int place = at.dy == 0 ? -1 - at.dx : 63 - max_reach - at.dx;
        return ((pels_[static_cast<std::size_t>(-at.dy)] >> place) & ((word{1} << length) - 1))
               << Bit;
    }

    template <std::invocable<std::size_t> Step>
    static void each_above(Step step) noexcept {
        [&]<std::size_t... Up>(std::index_sequence<Up...> /*rows*/) {
            (step(Up + 1), ...);
        }(std::make_index_sequence<Above>{});
    }

    void load_above() noexcept {
        each_above([this](std::size_t up) {
            pels_[up] = bits_from(rows_->row(up) - 1, x_ + word_bits - max_reach);
        });
    }

    const recent_rows<Above>* rows_;
    std::size_t x_ = 0;
    std::array<word, Above + 1> pels_{}; ///< The first ends with the pel to the left.
};

} // namespace pelpipe::detail
