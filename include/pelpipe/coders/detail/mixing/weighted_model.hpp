#pragma once

#include <pelpipe/coders/context_model.hpp>
#include <pelpipe/coders/detail/mixing/logit_mixer.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The workings of `weighted_pels`: online logistic regression on the neighbours. Its output,
/// a logit, is quantized to make the context.
template <pel_neighbourhood Pels>
class weighted_model {
public:
    static constexpr std::size_t above = rows_above<Pels>;

    template <std::size_t Above>
    word contexts(const context_window<Above>& pels) noexcept {
        const word state = pels.state(sorted_by_row<Pels>{});
        // A byte at a time against a table of masks, which compilers turn into vector code.
        for (std::size_t byte = 0; byte < input_count / 8; ++byte) {
            const auto bits = static_cast<std::int32_t>((state >> (8 * byte)) & 0xFF);
            for (std::size_t i = 0; i < 8; ++i) {
                inputs_[(8 * byte) + i] = (bits & bit_masks[i]) != 0 ? black_input : -black_input;
            }
        }
        logit_ = regression_.mix(inputs_);
        return static_cast<word>(logit_ + max_logit) / logit_step;
    }

    void learn(bool black) noexcept {
        regression_.learn(inputs_, target_probability(black) - squash(logit_));
    }

private:
    // Tuned in the trials that presets/archive.hpp describes.
    static constexpr std::int32_t black_input = 2 * logit_one;
    static constexpr word logit_step = logit_one / 4;
    static constexpr learning_schedule learning_rate{.initial = 300, .settled = 80};

    /// The inputs beyond the neighbours are always white, and so their weights learn the bias.
    static constexpr std::size_t input_count = padded_with_bias(Pels::offsets.size());
    static constexpr std::array<std::int32_t, 8> bit_masks{1, 2, 4, 8, 16, 32, 64, 128};

    logit_mixer<input_count> regression_{0, learning_rate};
    typename logit_mixer<input_count>::logits inputs_{};
    std::int32_t logit_ = 0;
};

} // namespace pelpipe::detail
