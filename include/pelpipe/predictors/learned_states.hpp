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
        for (std::size_t parents = 1; parents < counts.size(); parents *= 2) {
            for (std::size_t state = 0; state < 2 * parents; ++state) {
                const std::size_t parent = parents + (state & (parents - 1));
                const std::size_t child = (2 * parents) + state;
                if (nodes_[child].total() == 0) {
                    nodes_[child] = nodes_[parent];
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
