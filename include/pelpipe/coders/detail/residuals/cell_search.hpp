#pragma once

#include <pelpipe/coders/detail/mixing/logit_mixer.hpp>
#include <pelpipe/coders/detail/residuals/curve_set.hpp>
#include <pelpipe/coders/detail/residuals/cut_plan.hpp>
#include <pelpipe/core/sample_window.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// Codes a sample's cell by asking on which side of each cut of a `cut_plan` it lies. Each answer's
/// probability is mixed from what the curves and the `count_tables` say.
template <class Counts>
class cell_search {
public:
    void start_channel() {
        // At first the curves are averaged, the counts have a small say, and there is no bias.
        mixer fresh{weight_one / 8, learning_rate};
        for (std::size_t i = 0; i < curve_set::size; ++i) {
            fresh.set_weight(i, weight_one / static_cast<int>(curve_set::size));
        }
        fresh.set_weight(input_count - 1, 0);
        mixers_.assign(selectors * selector_values * cut_plan::questions, fresh);
    }

    /// Returns the cell. A decoder ignores `cell`.
    int code(range_channel& channel, int cell, const sample_window& s, curve_set& curves,
             const Counts& counts) {
        const selection chosen = select(s, curves);
        cut_plan plan{curves.best_guess() >= curves.line().guess * fine_one ? 1 : 0,
                      curves.forecast_error()};
        for (cell_range range = curves.range(); range.first < range.last; range = curves.range()) {
            const auto [cut, question] = plan.next(range);
            bool above = cell >= cut;
            const curve_set::division parts = curves.divide(cut);
            logits inputs{logit_of(parts.above[0], parts.below[0])};
            if (question == cut_plan::plain_halving) {
                above = channel.code(static_cast<std::uint32_t>(squash(inputs[0])), above);
            } else {
                for (std::size_t i = 1; i < curve_set::size; ++i) {
                    inputs[i] = logit_of(parts.above[i], parts.below[i]);
                }
                for (std::size_t i = 0; i < Counts::size; ++i) {
                    inputs[curve_set::size + i] = counts.logit_above(i, curves.line(), range, cut);
                }
                inputs.back() = logit_one; // The bias.
                above = mix(channel, above, inputs, chosen, question);
            }
            curves.keep(above, cut, parts);
            plan.answer(above);
        }
        return curves.range().first;
    }

private:
    static constexpr std::size_t input_count = padded_with_bias(curve_set::size + Counts::size);
    using mixer = logit_mixer<input_count>;
    using logits = typename mixer::logits;

    // Tuned in the trials that presets/lossless.hpp describes.
    static constexpr learning_schedule learning_rate{.initial = 300, .settled = 30};

    static constexpr std::size_t selectors = 2;
    static constexpr std::size_t selector_values = 16;
    using selection = std::array<std::size_t, selectors>;

    /// Two sets of weights are averaged. One goes by the size of the error, and
    /// one by the pel's place in a block of 2 by 2, since colour often has half the resolution.
    static selection select(const sample_window& s, const curve_set& curves) noexcept {
        const auto octaves = coarse_log2(static_cast<std::uint32_t>(curves.forecast_error()) + 1);
        const auto size =
            static_cast<std::size_t>(std::max((3 * octaves / (2 * logit_one)) - 2, 0));
        const std::size_t place = (s.x % 2) + (2 * (s.y % 2));
        const std::size_t level = s(-1, 0) == s(0, -1) ? 1 : 0;
        return {std::min(size, selector_values - 1),
                place + (4 * level) + (curves.has_holes() ? 8 : 0)};
    }

    bool mix(range_channel& channel, bool bit, const logits& inputs, const selection& chosen,
             std::size_t question) {
        std::array<mixer*, selectors> sets{};
        std::int32_t sum = 0;
        for (std::size_t i = 0; i < selectors; ++i) {
            sets[i] =
                &mixers_[(((i * selector_values) + chosen[i]) * cut_plan::questions) + question];
            sum += sets[i]->mix(inputs);
        }
        const std::int32_t probability = squash(sum / std::int32_t{selectors});
        bit = channel.code(static_cast<std::uint32_t>(probability), bit);
        for (mixer* const set : sets) {
            set->learn(inputs, target_probability(bit) - probability);
        }
        return bit;
    }

    std::vector<mixer> mixers_;
};

} // namespace pelpipe::detail
