#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/predictors/trained_states.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

namespace detail {

/// In a `state_counts::tree`, gives every node below the best place to stop that place's tally.
inline void pool_tallies(std::vector<state_tally>& nodes) {
    // About what a leaf and its branch take in the stream's table.
    constexpr std::uint64_t leaf_cost = 6 * one_bit;
    const std::size_t states = nodes.size() / 2;
    std::vector<std::uint64_t> costs(states);
    std::vector<std::uint8_t> split(nodes.size());
    for (std::size_t level = states; level > 0; level /= 2) {
        for (std::size_t s = 0; s < level; ++s) {
            if (const state_tally seen = nodes[level + s]; seen.total() != 0) {
                const std::uint64_t whole = leaf_cost + ideal_cost(seen.white, seen.total()) +
                                            ideal_cost(seen.black, seen.total());
                const std::uint64_t halves = level == states ? whole : costs[s] + costs[s + level];
                split[level + s] = halves < whole ? 1 : 0;
                costs[s] = std::min(whole, halves);
            }
        }
    }
    for (std::size_t level = 1; level < states; level *= 2) {
        for (std::size_t s = 0; s < 2 * level; ++s) {
            const std::size_t parent = level + (s & (level - 1));
            const std::size_t child = (2 * level) + s;
            if (split[parent] == 0 && nodes[child].total() != 0) {
                nodes[child] = nodes[parent];
                split[child] = 0;
            }
        }
    }
}

} // namespace detail

/// As `trained_states`, but states that differ only in their last pels share their statistics
/// wherever telling them apart would cost more in the table than it saves. So a large neighbourhood
/// costs a small picture little. List the pels that matter most first, as `nearest_pels` does.
template <state_neighbourhood Pels>
struct pooled_states {
    using pels = Pels;

    static state_counts<Pels> train(bilevel_view picture, kernels set = kernels::any) {
        state_counts<Pels> counts = trained_states<Pels>::train(picture, set);
        std::vector<state_tally> nodes = counts.tree();
        detail::pool_tallies(nodes);
        for (std::size_t state = 0; state < counts.size(); ++state) {
            counts[state] = nodes[counts.size() + state];
        }
        return counts;
    }
};

} // namespace pelpipe
