#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>

namespace pelpipe {

/// An adaptive estimate of the probability that the next bit is a one. `chance` returns it in
/// 65536ths, from 1 to 65535, and `learn` is then told the bit.
template <class Model>
concept probability_model = std::semiregular<Model> && requires(Model model, bool bit) {
    { model.chance() } -> std::same_as<std::uint32_t>;
    model.learn(bit);
};

/// The Krichevsky-Trofimov estimate, (ones + 1/2) / (bits + 1). Its learning rate stops falling at
/// 1 / `Memory`, and from then on it forgets old bits exponentially.
template <unsigned Memory = 1000>
    requires(Memory >= 2)
class counted_odds {
public:
    [[nodiscard]] constexpr std::uint32_t chance() const noexcept {
        return std::clamp<std::uint32_t>(probability_ >> 16, 1, 0xFFFF);
    }

    constexpr void learn(bool bit) noexcept {
        // The estimate moves 1 / divisor of the way to the bit. Its complement is the way to 1.
        probability_ = bit ? probability_ + (~probability_ / divisor_)
                           : probability_ - (probability_ / divisor_);
        divisor_ += divisor_ < Memory ? 1 : 0;
    }

private:
    std::uint32_t probability_ = 1U << 31; ///< With 32 fraction bits, so this is 1/2.
    std::uint32_t divisor_ = 2;            ///< The bits so far plus 2, up to `Memory`.
};

} // namespace pelpipe
