#pragma once

#include <pelpipe/predictors/state_predictor.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// A predictor trained beforehand on a set of pictures, and reused. Nothing but a check of it is
/// sent, so the decoder needs one made from the same counts. A state that the training never met
/// goes by as many of its first pels as it did meet.
template <state_neighbourhood Pels>
class learned_states {
public:
    using pels = Pels;

    learned_states() : learned_states(state_counts<Pels>{}) {}

    explicit learned_states(const state_counts<Pels>& counts) : nodes_(counts.tree()) {
        for (std::size_t level = 1; level < counts.size(); level *= 2) {
            for (std::size_t s = 0; s < 2 * level; ++s) {
                if (nodes_[(2 * level) + s].total() == 0) {
                    nodes_[(2 * level) + s] = nodes_[level + (s & (level - 1))];
                }
            }
        }
    }

    [[nodiscard]] state_tally tally(std::uint32_t state) const {
        return nodes_[detail::state_count<Pels> + state];
    }

private:
    std::vector<state_tally> nodes_;
};

} // namespace pelpipe
