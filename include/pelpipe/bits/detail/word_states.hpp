#pragma once

#include <pelpipe/bits/detail/pel_window.hpp>
#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/word.hpp>

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

/// The states of 64 pels at a time.
namespace pelpipe::detail {

/// Calls `step(i)` for each i below `Count`, with i a constant.
template <std::size_t Count, std::copy_constructible Step>
constexpr void unrolled(Step step) {
    [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
        (step(std::integral_constant<std::size_t, I>{}), ...);
    }(std::make_index_sequence<Count>{});
}

template <pel_neighbourhood Pels>
using rows_for = recent_rows<rows_above<Pels>>;

template <pel_neighbourhood Pels>
inline constexpr std::size_t state_count = std::size_t{1} << Pels::offsets.size();

/// Up to this many pels, a function of the state costs less as logic on whole words than as a
/// look-up for each pel.
inline constexpr std::size_t most_sliced_pels = 5;

/// Word n has neighbour `First + n` of each pel in word `index` of the present row.
template <pel_neighbourhood Pels, std::size_t First = 0>
std::array<word, Pels::offsets.size() - First>
neighbour_words(const rows_for<Pels>& rows, [[maybe_unused]] std::size_t index) noexcept {
    return [&]<std::size_t... N>(std::index_sequence<N...> /*all*/) {
        return std::array<word, sizeof...(N)>{rows.neighbours(index, Pels::offsets[First + N])...};
    }(std::make_index_sequence<Pels::offsets.size() - First>{});
}

template <std::size_t Count>
constexpr word any_of(const std::array<word, Count>& words) noexcept {
    word any = 0;
    unrolled<Count>([&](auto n) { any |= words[n]; });
    return any;
}

/// Product s is the AND of the words that the bits of s name; product 0 is `all`.
template <std::size_t Count>
constexpr std::array<word, std::size_t{1} << Count>
products_of(const std::array<word, Count>& words, word all) noexcept {
    std::array<word, std::size_t{1} << Count> products{all};
    unrolled<(std::size_t{1} << Count) - 1>([&](auto before) {
        constexpr std::size_t s = before + 1;
        products[s] = products[s & (s - 1)] & words[std::countr_zero(s)];
    });
    return products;
}

/// The pels of a word whose neighbours are all white, and all black.
struct uniform_pels {
    word white = 0;
    word black = 0;
};

/// Calls `visit(bit, state)` for each pel in word `index` of the present row whose neighbours are
/// not all of one colour, and returns the others.
template <pel_neighbourhood Pels, std::invocable<word, std::size_t> Visit>
uniform_pels visit_mixed_states(const rows_for<Pels>& rows, std::size_t index, Visit visit) {
    const auto near = neighbour_words<Pels>(rows, index);
    const word inside = leading_mask(rows.width() - (index * word_bits));
    const word any = any_of(near) & inside;
    word all = any;
    unrolled<Pels::offsets.size()>([&](auto n) { all &= near[n]; });
    for (std::size_t first = 0; first < word_bits && any != all; first += chunk_pels) {
        const pel_window window{rows, (index * word_bits) + first};
        const word present = rows.row(0)[index] << first;
        for (word mixed = (any ^ all) & (leading_mask(chunk_pels) >> first); mixed != 0;
             mixed &= mixed - 1) {
            const auto place = static_cast<std::size_t>(63 - std::countr_zero(mixed));
            const word state = window.ahead(place - first, present).template state<Pels>();
            visit(mixed & (word{0} - mixed), static_cast<std::size_t>(state));
        }
    }
    return {inside ^ any, all};
}

} // namespace pelpipe::detail
