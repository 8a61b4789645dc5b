#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/predictors/trained_states.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

namespace detail {

/// Prunes a `state_counts::tree` by minimum description length: a node keeps its two children only
/// if that saves more bits in the picture than it adds to the table. Returns 1 for each that does.
inline std::vector<std::uint8_t> choose_splits(const std::vector<state_tally>& nodes) {
    // An estimate of what a leaf and its branch take in the stream's table.
    constexpr std::uint64_t leaf_cost = 6 * one_bit;
    const std::size_t states = nodes.size() / 2;
    // The least cost of each subtree. From the leaves up, each level overwrites the one below it.
    std::vector<std::uint64_t> costs(states);
    std::vector<std::uint8_t> split(nodes.size());
    for (std::size_t level_size = states; level_size > 0; level_size /= 2) {
        for (std::size_t state = 0; state < level_size; ++state) {
            if (const state_tally seen = nodes[level_size + state]; seen.total() != 0) {
                const std::uint64_t as_leaf = leaf_cost + ideal_cost(seen.white, seen.total()) +
                                              ideal_cost(seen.black, seen.total());
                const bool has_children = level_size != states;
                const std::uint64_t as_branch =
                    has_children ? costs[state] + costs[state + level_size] : as_leaf;
                split[level_size + state] = as_branch < as_leaf ? 1 : 0;
                costs[state] = std::min(as_leaf, as_branch);
            }
        }
    }
    return split;
}

/// Gives each pruned node the tally of the leaf that took its place. A state that the picture
/// lacks stays empty.
inline void pool_tallies(std::vector<state_tally>& nodes) {
    std::vector<std::uint8_t> split = choose_splits(nodes);
    for (std::size_t parents = 1; parents < nodes.size() / 2; parents *= 2) {
        for (std::size_t state = 0; state < 2 * parents; ++state) {
            // The parent's state is the child's without its last pel, which is the highest bit.
            const std::size_t parent = parents + (state & (parents - 1));
            const std::size_t child = (2 * parents) + state;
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
