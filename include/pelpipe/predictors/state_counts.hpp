#pragma once

#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/word_states.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <array>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// A neighbourhood small enough for a table with an entry for each state.
template <class Pels>
concept state_neighbourhood =
    pel_neighbourhood<Pels> && Pels::offsets.size() >= 1 && Pels::offsets.size() <= 20;

/// How often the pel was white, and black, in one state.
struct state_tally {
    std::uint64_t white = 0;
    std::uint64_t black = 0;

    [[nodiscard]] constexpr std::uint64_t total() const noexcept { return white + black; }

    friend constexpr state_tally operator+(state_tally a, state_tally b) noexcept {
        return {a.white + b.white, a.black + b.black};
    }
    friend constexpr bool operator==(state_tally, state_tally) noexcept = default;
};

namespace detail {

/// For each set of neighbours, the number of pels at which all of them are black, whatever the
/// others are; then the same again for the pels that are black themselves. A set takes one AND of
/// whole words, where an exact state would take several.
template <state_neighbourhood Pels, kernel_tag Tag>
std::array<std::uint64_t, 2 * state_count<Pels>> count_products(Tag /*set*/, bilevel_view picture) {
    constexpr std::size_t states = state_count<Pels>;
    constexpr std::size_t lanes = words_counted_at_once<Tag>;
    std::array<std::array<std::uint64_t, lanes>, 2 * states> sums{};
    std::vector<word> inside(block_room(picture.width()));
    for (std::size_t x = 0; x < picture.width(); x += word_bits) {
        inside[x / word_bits] = leading_mask(picture.width() - x);
    }
    rows_for<Pels> rows{picture.width()};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        rows.next_row(picture.row(y));
        for (std::size_t first = 0; first < words_for(picture.width()); first += lanes) {
            if (lanes == 1 &&
                (any_of(neighbour_words<Pels>(rows, first)) | rows.row(0)[first]) == 0) {
                continue;
            }
            for (std::size_t i = 0; i < lanes; ++i) {
                const auto products =
                    products_of(neighbour_words<Pels>(rows, first + i), inside[first + i]);
                const word present = rows.row(0)[first + i];
                unrolled<states>([&](auto s) {
                    sums[s][i] += static_cast<word>(std::popcount(products[s]));
                    sums[states + s][i] += static_cast<word>(std::popcount(products[s] & present));
                });
            }
        }
    }
    std::array<std::uint64_t, 2 * states> counts{picture.size().area()}; // The empty set.
    for (std::size_t s = 1; s < counts.size(); ++s) {
        for (const std::uint64_t sum : sums[s]) {
            counts[s] += sum;
        }
    }
    return counts;
}

} // namespace detail

/// A tally for each state, over any number of pictures.
template <state_neighbourhood Pels>
class state_counts {
public:
    void add(bilevel_view picture, kernels set = best_kernels()) {
        if (picture.size().empty()) {
            return;
        }
        if constexpr (Pels::offsets.size() <= detail::most_sliced_pels) {
            add_products(detail::dispatch(usable_kernels(set), [&](auto tag) {
                return detail::count_products<Pels>(tag, picture);
            }));
        } else {
            detail::dispatch_to_avx2(usable_kernels(set),
                                     [&](auto /*tag*/) { add_by_pels(picture); });
        }
    }

    static constexpr std::size_t size() noexcept { return detail::state_count<Pels>; }
    [[nodiscard]] const state_tally& operator[](std::size_t state) const {
        return tallies_[checked(state)];
    }
    [[nodiscard]] state_tally& operator[](std::size_t state) { return tallies_[checked(state)]; }

    /// The tallies for the first n pels alone, for every n: that of state s is at `2^n + s`.
    [[nodiscard]] std::vector<state_tally> tree() const {
        std::vector<state_tally> nodes(size());
        nodes.insert(nodes.end(), tallies_.begin(), tallies_.end());
        for (std::size_t level = size() / 2; level > 0; level /= 2) {
            for (std::size_t node = level; node < 2 * level; ++node) {
                nodes[node] = nodes[node + level] + nodes[node + (2 * level)];
            }
        }
        return nodes;
    }

private:
    static constexpr std::size_t checked(std::size_t state) noexcept {
        assert(state < size() && "the counts are asked for a state that the neighbourhood lacks");
        return state;
    }

    /// Turns the counts of `count_products` into those of exact states, by inclusion and exclusion:
    /// for each neighbour in turn, a set without it loses the pels at which it is black too.
    void add_products(std::array<std::uint64_t, 2 * detail::state_count<Pels>> counts) {
        for (std::size_t bit = 1; bit < counts.size(); bit *= 2) {
            for (std::size_t s = bit; s < counts.size(); s = (s + 1) | bit) {
                counts[s ^ bit] -= counts[s];
            }
        }
        for (std::size_t s = 0; s < size(); ++s) {
            tallies_[s] = tallies_[s] + state_tally{counts[s], counts[size() + s]};
        }
    }

    void add_by_pels(bilevel_view picture) {
        detail::rows_for<Pels> rows{picture.width()};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            rows.next_row(picture.row(y));
            for (std::size_t i = 0; i < detail::words_for(picture.width()); ++i) {
                const word present = rows.row(0)[i];
                const auto count = [&](word pels, std::size_t state) {
                    tallies_[state].white += detail::count_ones(pels & ~present);
                    tallies_[state].black += detail::count_ones(pels & present);
                };
                const detail::uniform_pels uniform =
                    detail::visit_mixed_states<Pels>(rows, i, count);
                count(uniform.white, 0);
                count(uniform.black, size() - 1);
            }
        }
    }

    std::vector<state_tally> tallies_ = std::vector<state_tally>(size());
};

} // namespace pelpipe
