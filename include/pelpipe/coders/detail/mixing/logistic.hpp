#pragma once

#include <pelpipe/detail/arithmetic/range_coder.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

/// Between chances and logits, which are binary logarithms of the odds in 256ths.
namespace pelpipe::detail {

inline constexpr std::int32_t most_logit = (16 * 256) - 1;

/// The chance at every 32nd logit.
inline constexpr std::array<std::uint16_t, 257> logistic_steps = [] {
    constexpr std::uint64_t one = std::uint64_t{1} << 32;
    constexpr std::uint64_t step = 3938502376; // 2 to the power of -1/8, times `one`.
    std::array<std::uint16_t, 257> chances{};
    std::uint64_t odds = one;
    for (std::size_t i = 0; i <= 128; ++i, odds = (odds * step) >> 32) {
        const std::uint64_t chance = ((odds * certain) + (one / 2)) / (one + odds);
        chances[128 - i] = static_cast<std::uint16_t>(chance);
        chances[128 + i] = static_cast<std::uint16_t>(certain - chance);
    }
    return chances;
}();

constexpr std::int32_t clamp_logit(std::int32_t logit) noexcept {
    return std::min(std::max(logit, -most_logit), most_logit);
}

/// The chance of a logit that is within `most_logit`.
constexpr std::int32_t squash(std::int32_t logit) noexcept {
    const auto step = static_cast<std::size_t>(logit + most_logit + 1) / 32;
    const std::int32_t below = logistic_steps[step];
    return below + (((logistic_steps[step + 1] - below) * (logit & 31)) >> 5);
}

/// The inverse of `squash`, for the first 12 bits of a chance.
class stretch_table {
public:
    stretch_table() noexcept {
        std::int32_t logit = 0;
        for (std::size_t i = logits_.size() / 2; i < logits_.size(); ++i) {
            while (squash(logit) < static_cast<std::int32_t>((16 * i) + 8)) {
                ++logit;
            }
            logits_[i] = static_cast<std::int16_t>(logit);
            logits_[logits_.size() - 1 - i] = static_cast<std::int16_t>(-logit);
        }
    }

    std::int32_t operator()(std::uint16_t chance) const noexcept { return logits_[chance / 16U]; }

private:
    std::array<std::int16_t, certain / 16> logits_{};
};

} // namespace pelpipe::detail
