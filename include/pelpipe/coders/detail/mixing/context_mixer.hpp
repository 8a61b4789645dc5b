#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/coders/detail/mixing/context_tables.hpp>
#include <pelpipe/coders/detail/mixing/logit_mixer.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// A selector of a `context_mixer` is less than this.
inline constexpr unsigned selector_bits = 6;
inline constexpr std::size_t selector_values = std::size_t{1} << selector_bits;

/// Codes bits by logistic mixing in two layers, as the PAQ compressors do.
///
///     context 0 -> slot -> stretch -+    +-> mixer chosen by selector 0 -+
///     context 1 -> slot -> stretch -+    +-> mixer chosen by selector 1 -+-> final -> squash
///        ...                        +----+      ...                      |   mixer
///                             bias -+    +-> mixer chosen by the hits ---+
///
/// Each context looks up a probability in a hash table of its own. If it is there, a hit, the logit
/// is an input to the first layer, and otherwise that input is 0. A selector is a small context
/// that chooses a set of weights. Once the bit is coded, every mixer and slot used learns from it.
template <std::size_t Contexts, std::size_t Selectors>
class context_mixer {
public:
    using limits = typename context_tables<Contexts>::limits;

    /// The tables are sized for up to so many `decisions`. Each mixer starts as a plain average.
    explicit context_mixer(std::uint64_t decisions, const limits& known = {})
        : tables_(index_bits_for(decisions), known),
          first_layer_(
              (Selectors * selector_values) + Contexts + 1,
              first_mixer{weight_one / static_cast<std::int32_t>(Contexts), first_layer_rate}) {
        chosen_.fill(first_layer_.data());
    }

    /// Every context is set before each `code`: the earlier, the less it waits for the cache.
    [[gnu::always_inline]] void set_context(std::size_t number, word context) noexcept {
        tables_.set_context(number, context);
    }

    /// Returns the bit. A decoder ignores `bit`.
    [[gnu::always_inline]] bool code(range_channel& channel, bool bit,
                                     const std::array<std::size_t, Selectors>& selectors) {
        // The last bit is learnt only now, while the cache fetches this one's slots. A new context
        // starts from the final probability, and each mixer learns from its own error.
        tables_.learn(target_, probability_);
        tables_.read_slots();
        final_.learn(outputs_, target_ - probability_);
#pragma GCC unroll 4
        for (std::size_t i = 0; i < active_mixers; ++i) {
            chosen_[i]->learn(tables_.inputs(), target_ - squash(outputs_[i]));
        }

        const std::size_t hits = tables_.predict();
#pragma GCC unroll 4
        for (std::size_t i = 0; i < active_mixers; ++i) {
            const std::size_t selector = i < Selectors ? selectors[i] : hits;
            chosen_[i] = &first_layer_[(i * selector_values) + selector];
            outputs_[i] = chosen_[i]->mix(tables_.inputs());
        }
        probability_ = squash(final_.mix(outputs_));
        bit = channel.code(static_cast<std::uint32_t>(probability_), bit);
        target_ = target_probability(bit);
        return bit;
    }

private:
    /// The mixers of the first layer that take part in a decision.
    static constexpr std::size_t active_mixers = Selectors + 1;
    using first_mixer = logit_mixer<padded_with_bias(Contexts)>;
    using final_mixer = logit_mixer<active_mixers>;

    // Tuned in the trials that presets/archive.hpp describes.
    static constexpr learning_schedule first_layer_rate{.initial = 400, .settled = 100};
    static constexpr learning_schedule final_rate{.initial = 300, .settled = 16};

    context_tables<Contexts> tables_;
    final_mixer final_{weight_one / static_cast<std::int32_t>(active_mixers), final_rate};
    /// A mixer for each value of each selector, then one for each number of hits.
    std::vector<first_mixer> first_layer_;

    // The last decision. Before the first, there is no error to learn from.
    std::array<first_mixer*, active_mixers> chosen_{};
    typename final_mixer::logits outputs_{};
    std::int32_t probability_ = squash(0);
    std::int32_t target_ = squash(0);
};

} // namespace pelpipe::detail
