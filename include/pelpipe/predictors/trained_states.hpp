#pragma once

#include <pelpipe/predictors/state_predictor.hpp>

namespace pelpipe {

/// The predictor with the fewest errors on the picture itself. Its table is in the stream.
template <state_neighbourhood Pels>
struct trained_states {
    using pels = Pels;

    static state_counts<Pels> train(bilevel_view picture, kernels set = kernels::any) {
        state_counts<Pels> counts;
        counts.add(picture, set);
        return counts;
    }
};

} // namespace pelpipe
