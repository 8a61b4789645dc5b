#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <cstdint>

namespace pelpipe {

/// Uses whichever of two predictors has just done better: `Across` is tried on the pel above, and
/// `Down` on the pel to the left. The decoder can try them too, so the choice costs no bits.
/// Either may be adaptive, and then learns from every pel, whichever was used.
template <detail::checked_untrained_predictor Across, detail::checked_untrained_predictor Down>
struct switched_predictor {
    static constexpr int reach = std::max<int>(Across::reach, Down::reach) + 1;
    static constexpr bool run_time_values =
        detail::has_run_time_values<Across> || detail::has_run_time_values<Down>;
    static constexpr bool forwards_update = true;

    [[no_unique_address]] Across across{};
    [[no_unique_address]] Down down{};

    constexpr int operator()(sample_window s) const noexcept {
        const sample_window above = s.moved(0, -1);
        const sample_window left = s.moved(-1, 0);
        // A guess may be unsigned, and the square of a deep error does not fit an int.
        const auto across_error = std::int64_t{static_cast<int>(across(above))} - s(0, -1);
        const auto down_error = std::int64_t{static_cast<int>(down(left))} - s(-1, 0);
        // A mask, because no branch predictor can follow this choice.
        const int goes_down = -int{down_error * down_error < across_error * across_error};
        return (static_cast<int>(down(s)) & goes_down) | (static_cast<int>(across(s)) & ~goes_down);
    }

    constexpr void update(sample_window s, int rebuilt)
        requires(adaptive_predictor<Across> || adaptive_predictor<Down>)
    {
        detail::update_predictor(across, s, rebuilt);
        detail::update_predictor(down, s, rebuilt);
    }
};

} // namespace pelpipe
