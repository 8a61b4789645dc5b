#pragma once

#include <pelpipe/orderers/line_orderer.hpp>

#include <cstdint>

namespace pelpipe {

/// A state is good if its probability of error is below the goodness threshold, `parts` in
/// `whole`. `good_bad<10>` is a tenth, and `good_bad<>{1, 200}` sets it at run time.
template <std::uint16_t Parts = 10, std::uint16_t Whole = 100>
struct good_bad {
    static constexpr unsigned classes = 2;

    std::uint16_t parts = Parts;
    std::uint16_t whole = Whole;

    [[nodiscard]] constexpr unsigned classify(prediction_record record) const noexcept {
        return record.wrong * whole < (record.right + record.wrong) * parts ? 0 : 1;
    }
};

} // namespace pelpipe
