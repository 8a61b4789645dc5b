#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>

namespace pelpipe {

/// Learns the probability of one kind of decision. `chance` is that of a one, in 65536ths, from 1
/// to 65535.
template <class Model>
concept probability_model = std::semiregular<Model> && requires(Model model, bool bit) {
    { model.chance() } -> std::same_as<std::uint32_t>;
    model.learn(bit);
};

/// The share of ones so far, with half a decision of each kind to start from. After `Memory`
/// decisions it forgets old ones at the rate that it meets new.
template <unsigned Memory = 1000>
    requires(Memory >= 2)
class counted_odds {
public:
    [[nodiscard]] constexpr std::uint32_t chance() const noexcept {
        return std::clamp<std::uint32_t>(ones_ >> 16, 1, 0xFFFF);
    }

    constexpr void learn(bool bit) noexcept {
        ones_ = bit ? ones_ + (~ones_ / divisor_) : ones_ - (ones_ / divisor_);
        divisor_ += divisor_ < Memory ? 1 : 0;
    }

private:
    std::uint32_t ones_ = 1U << 31;
    std::uint32_t divisor_ = 2;
};

} // namespace pelpipe
