#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/pel_window.hpp>
#include <pelpipe/bits/recent_rows.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

namespace pelpipe::detail {

/// Numbers the context of each pel by the state of a neighbourhood.
template <pel_neighbourhood Pels>
class fixed_contexts {
public:
    using window = pel_window<rows_above<Pels>>;
    static constexpr std::size_t count = std::size_t{1} << Pels::offsets.size();

    explicit fixed_contexts(std::size_t width) : rows_(width) {}

    [[nodiscard]] recent_rows<rows_above<Pels>>& rows() noexcept { return rows_; }
    /// Called when `rows` has moved down to row `y`.
    void begin_row(std::size_t /*y*/) noexcept {}

    [[nodiscard]] std::size_t at(const window& pels) const noexcept {
        return static_cast<std::size_t>(pels.template state<Pels>());
    }

    /// How far back along the present row a context reaches.
    [[nodiscard]] static constexpr std::size_t reach_left() noexcept {
        constexpr int reach = [] {
            int most = 0;
            for (const pel_offset at : Pels::offsets) {
                most = std::max(most, at.dy == 0 ? -at.dx : 0);
            }
            return most;
        }();
        return reach;
    }

    /// The pels of word `index` with a neighbour, in a row above, that differs from `colour`.
    [[nodiscard]] word unlike_above(std::size_t index, word colour) const noexcept {
        return [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
            return (
                word{0} | ... |
                (Pels::offsets[I].dy < 0 ? rows_.neighbours(index, Pels::offsets[I]) ^ colour : 0));
        }(std::make_index_sequence<Pels::offsets.size()>{});
    }

private:
    recent_rows<rows_above<Pels>> rows_;
};

} // namespace pelpipe::detail
