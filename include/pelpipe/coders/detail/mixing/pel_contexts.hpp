#pragma once

#include <pelpipe/bits/detail/pel_window.hpp>
#include <pelpipe/coders/detail/mixing/context_hash.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>

#include <array>
#include <cstddef>

/// Neighbourhoods as contexts of the mixing coder.
namespace pelpipe::detail {

/// The `Count` pels to the left of the present one, nearest first.
template <std::size_t Count>
struct pels_to_the_left {
    static constexpr auto offsets = [] {
        std::array<pel_offset, Count> pels{};
        for (std::size_t i = 0; i < Count; ++i) {
            pels[i].dx = -1 - static_cast<int>(i);
        }
        return pels;
    }();
};

/// The same pels in the order that a window reads fastest: row by row, from right to left.
template <pel_neighbourhood Pels>
struct sorted_by_row {
    static constexpr auto offsets = [] {
        auto sorted = Pels::offsets;
        heap_sort(sorted, [](pel_offset a, pel_offset b) {
            return a.dy != b.dy ? a.dy > b.dy : a.dx > b.dx;
        });
        return sorted;
    }();
};

/// The state of a neighbourhood as a context: a bit for each pel, or from 64 pels on, a hash.
template <pel_neighbourhood Pels, std::size_t First = 0, std::size_t Above>
word context_of(const pel_window<Above>& pels) noexcept {
    const word state = pels.template state<sorted_by_row<Pels>, First>();
    if constexpr (First + word_bits <= Pels::offsets.size()) {
        return hash_combine(state, context_of<Pels, First + word_bits>(pels));
    } else {
        return state;
    }
}

} // namespace pelpipe::detail
