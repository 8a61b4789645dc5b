#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/coders/detail/mixing/context_hash.hpp>
#include <pelpipe/coders/detail/mixing/context_slot.hpp>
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
    /// The tables are sized for up to so many `decisions`. Each mixer starts as a plain average.
    explicit context_mixer(std::uint64_t decisions)
        : index_bits_(index_bits_for(decisions)), slots_(Contexts << index_bits_),
          first_layer_((Selectors * selector_values) + Contexts + 1,
                       first_mixer{first_mixer::weight_one / static_cast<std::int32_t>(Contexts),
                                   first_layer_rate}) {}

    /// Returns the bit. A decoder ignores `bit`.
    bool code(range_channel& channel, bool bit, const std::array<word, Contexts>& contexts,
              const std::array<std::size_t, Selectors>& selectors) {
        // All slots are fetched before any is looked at, so that the cache misses overlap.
        std::array<context_slot*, Contexts> places{};
        std::array<context_slot, Contexts> slots{};
        for (std::size_t i = 0; i < Contexts; ++i) {
            places[i] = &slots_[(i << index_bits_) + hash_index(contexts[i], index_bits_)];
            slots[i] = *places[i];
        }

        typename first_mixer::logits inputs{};
        std::size_t hits = 0;
        for (std::size_t i = 0; i < Contexts; ++i) {
            if (contexts[i] != no_context) {
                const int hit = slots[i].claim(hash_checksum(contexts[i]));
                inputs[i] = hit * stretch_(slots[i].probability);
                hits += static_cast<std::size_t>(hit);
            }
        }
        inputs.back() = logit_one; // The bias.

        std::array<first_mixer*, active_mixers> chosen{};
        typename final_mixer::logits outputs{};
        for (std::size_t i = 0; i < active_mixers; ++i) {
            const std::size_t selector = i < Selectors ? selectors[i] : hits;
            chosen[i] = &first_layer_[(i * selector_values) + selector];
            outputs[i] = chosen[i]->mix(inputs);
        }
        const std::int32_t probability = squash(final_.mix(outputs));
        bit = channel.code(static_cast<std::uint32_t>(probability), bit);

        // Each mixer learns from its own error. A new context starts from the final probability.
        const std::int32_t target = target_probability(bit);
        final_.learn(outputs, target - probability);
        for (std::size_t i = 0; i < active_mixers; ++i) {
            chosen[i]->learn(inputs, target - squash(outputs[i]));
        }
        for (std::size_t i = 0; i < Contexts; ++i) {
            if (contexts[i] != no_context) {
                *places[i] = slots[i].updated(target, probability);
            }
        }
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

    unsigned index_bits_;
    std::vector<context_slot> slots_; ///< The contexts' tables, one after another.
    /// A mixer for each value of each selector, then one for each number of hits.
    std::vector<first_mixer> first_layer_;
    final_mixer final_{final_mixer::weight_one / static_cast<std::int32_t>(active_mixers),
                       final_rate};
    stretch_table stretch_;
};

} // namespace pelpipe::detail
