#pragma once

#include <pelpipe/predictors/state_predictor.hpp>

#include <algorithm>
#include <array>
#include <cstdint>

namespace pelpipe {

/// For each state, the probability of black in thousandths.
template <state_neighbourhood Pels>
using black_per_thousand = std::array<std::uint16_t, detail::state_count<Pels>>;

/// A predictor from a table that is part of its type, so nothing is sent.
template <state_neighbourhood Pels, black_per_thousand<Pels> Table>
    requires(std::ranges::max(Table) <= 1000)
struct fixed_states {
    using pels = Pels;

    static constexpr state_tally tally(std::uint32_t state) noexcept {
        return {1000U - Table[state], Table[state]};
    }
};

} // namespace pelpipe
