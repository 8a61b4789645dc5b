#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/coders/detail/mixing/weights.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// Folds `more` into a context.
constexpr word joined(word context, word more) noexcept {
    return (std::rotl(context, 29) * 0xD6E8FEB86659FD93U) + more;
}

/// In place of a context that has nothing to say of this decision.
inline constexpr word no_context = ~word{0};

/// Its leading bits serve as an index.
constexpr word scattered(word context) noexcept { return (context + 1) * 0x9E3779B97F4A7C15U; }

/// The bits of an index into a table for up to so many `decisions`. Few of a large page's are
/// mixed, and a table that fits the cache is much the faster.
constexpr unsigned index_bits_for(std::uint64_t decisions) noexcept {
    const auto bits = static_cast<int>(std::bit_width(decisions));
    return static_cast<unsigned>(std::clamp(std::max(std::min(bits, 16), bits - 5), 8, 20));
}

/// Codes decisions with a logistic mix of the odds seen in each of several contexts. Each selector
/// picks a set of weights, as does the number of contexts met before, and their results are mixed
/// in turn.
template <std::size_t Contexts, std::size_t Selectors>
class context_mixer {
public:
    /// Each selector is less than this.
    static constexpr std::size_t choices = 64;

    explicit context_mixer(std::uint64_t decisions)
        : index_bits_(index_bits_for(decisions)), slots_(Contexts << index_bits_),
          first_((Selectors * choices) + Contexts + 1,
                 first_layer{first_layer::one / static_cast<std::int32_t>(Contexts), 400, 100}) {}

    bool code(range_channel& channel, bool bit, const std::array<word, Contexts>& contexts,
              const std::array<std::size_t, Selectors>& selectors) {
        // All slots are fetched before any is looked at, so that the cache misses overlap.
        std::array<slot*, Contexts> homes{};
        std::array<slot, Contexts> found{};
        for (std::size_t i = 0; i < Contexts; ++i) {
            const auto index =
                static_cast<std::size_t>(scattered(contexts[i]) >> (64 - index_bits_));
            homes[i] = &slots_[(i << index_bits_) + index];
            found[i] = *homes[i];
        }
        typename first_layer::logits inputs{};
        std::size_t known = 0;
        for (std::size_t i = 0; i < Contexts; ++i) {
            if (contexts[i] != no_context) {
                const int met =
                    found[i].claim(static_cast<std::uint8_t>(scattered(contexts[i]) >> 32));
                inputs[i] = met * stretch_(found[i].chance);
                known += static_cast<std::size_t>(met);
            }
        }
        inputs.back() = 256;

        std::array<first_layer*, sets> chosen{};
        typename second_layer::logits mixed{};
        for (std::size_t i = 0; i < sets; ++i) {
            chosen[i] = &first_[(i * choices) + (i < Selectors ? selectors[i] : known)];
            mixed[i] = chosen[i]->mix(inputs);
        }
        const std::int32_t chance = squash(second_.mix(mixed));
        bit = channel.code(static_cast<std::uint32_t>(chance), bit);

        const std::int32_t outcome = bit ? 0xFFFF : 0;
        second_.learn(mixed, outcome - chance);
        for (std::size_t i = 0; i < sets; ++i) {
            chosen[i]->learn(inputs, outcome - squash(mixed[i]));
        }
        for (std::size_t i = 0; i < Contexts; ++i) {
            if (contexts[i] != no_context) {
                *homes[i] = found[i].after(outcome, chance);
            }
        }
        return bit;
    }

private:
    static constexpr std::size_t sets = Selectors + 1;
    using first_layer = weights<(Contexts + 8) / 8 * 8>;
    using second_layer = weights<sets>;

    /// 1 / (seen + 1.4), in 32768ths. The last holds from then on.
    static constexpr std::array<std::int32_t, 41> rates = [] {
        std::array<std::int32_t, 41> all{};
        for (std::int32_t tenths = 14; std::int32_t& rate : all) {
            rate = 327680 / tenths;
            tenths += 10;
        }
        return all;
    }();

    struct slot {
        std::uint16_t chance = 0;
        std::uint8_t seen = 0;
        std::uint8_t check = 0; ///< More bits of the hash, to tell when another context moves in.

        /// Returns 1 if this context was here before, and otherwise 0.
        int claim(std::uint8_t own) noexcept {
            const int met = static_cast<int>(check == own) & static_cast<int>(seen != 0);
            seen = static_cast<std::uint8_t>(seen * met);
            check = own;
            return met;
        }

        /// A new context starts from what the whole mix expected.
        [[nodiscard]] slot after(std::int32_t outcome, std::int32_t expected) const noexcept {
            const std::int32_t from = seen == 0 ? expected : chance;
            return {static_cast<std::uint16_t>(from +
                                               ((((outcome - from) * rates[seen]) + 0x4000) >> 15)),
                    static_cast<std::uint8_t>(std::min<std::size_t>(seen + 1U, rates.size() - 1)),
                    check};
        }
    };

    unsigned index_bits_;
    std::vector<slot> slots_;
    std::vector<first_layer> first_;
    second_layer second_{second_layer::one / static_cast<std::int32_t>(sets), 300, 16};
    stretch_table stretch_;
};

} // namespace pelpipe::detail
