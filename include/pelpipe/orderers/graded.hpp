#pragma once

#include <pelpipe/orderers/line_orderer.hpp>

namespace pelpipe {

/// Classes by the odds of a right prediction: under 2 to 1 in the last, under 4 to 1 in the one
/// before it, and so on, with all the best states in class 0.
template <unsigned Classes>
    requires(Classes >= 1 && Classes <= max_state_classes)
struct graded {
    static constexpr unsigned classes = Classes;

    static constexpr unsigned classify(prediction_record record) noexcept {
        // Half an error more keeps a state that is rare and never wrong out of the best classes.
        auto odds = ((2 * record.right) + 1) / ((2 * record.wrong) + 1);
        unsigned grade = Classes - 1;
        for (; odds >= 2 && grade > 0; odds /= 2) {
            --grade;
        }
        return grade;
    }
};

} // namespace pelpipe
