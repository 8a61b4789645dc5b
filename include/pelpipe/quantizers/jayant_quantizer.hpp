#pragma once

#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>
#include <array>

namespace pelpipe {

namespace detail {

/// Jayant's multipliers for DPCM with 2 to 5 bits, in percent, from the innermost level outward.
template <unsigned Levels>
inline constexpr std::array<int, 0> jayant_multipliers{};
template <>
inline constexpr std::array<int, 2> jayant_multipliers<4>{80, 160};
template <>
inline constexpr std::array<int, 4> jayant_multipliers<8>{90, 90, 125, 175};
template <>
inline constexpr std::array<int, 8> jayant_multipliers<16>{90, 90, 90, 90, 120, 160, 200, 240};
template <>
inline constexpr std::array<int, 16> jayant_multipliers<32>{90,  90,  90,  90,  95,  95,  95,  95,
                                                            120, 150, 180, 210, 240, 270, 300, 330};

} // namespace detail

/// Jayant's quantizer with a one-word memory (1973): even steps to either side of 0, whose size is
/// multiplied after each pel by a factor that depends on how far out its level was. `Percent` lists
/// those factors from the innermost level outward; for 4, 8, 16 and 32 levels it may be left out.
template <unsigned Levels, int... Percent>
    requires(Levels >= 4 && Levels <= 256 && ((Percent >= 1 && Percent <= 10'000) && ...) &&
             Levels == 2 * (sizeof...(Percent) != 0 ? sizeof...(Percent)
                                                    : detail::jayant_multipliers<Levels>.size()))
class jayant_quantizer {
public:
    static constexpr bool lossy = true;
    static constexpr bool run_time_values = false;

    static constexpr unsigned levels() noexcept { return Levels; }
    [[nodiscard]] constexpr unsigned quantize(int value) const noexcept {
        const int above_lowest = std::max((value * one) + (half * step_), 0);
        return std::min(static_cast<unsigned>(above_lowest / step_), Levels - 1);
    }
    /// The middle of the integers that have this level.
    [[nodiscard]] constexpr int restore(unsigned level) const noexcept {
        return (first_value(level) + first_value(level + 1)) >> 1;
    }
    constexpr void update(unsigned level) noexcept {
        const unsigned magnitude =
            level < Levels / 2 ? (Levels / 2) - 1 - level : level - (Levels / 2);
        step_ = std::clamp(((step_ * multipliers[magnitude]) + 50) / 100, one, widest);
    }

private:
    static constexpr int half = Levels / 2;
    /// The step is kept in 256ths. It is never less than 1, so every level has a value of its own.
    static constexpr int fraction_bits = 8;
    static constexpr int one = 1 << fraction_bits;
    /// The step at which the levels cover every value.
    static constexpr int widest = (max_error + 1) * one / half;

    static constexpr std::array<int, Levels / 2> multipliers = [] {
        if constexpr (sizeof...(Percent) == 0) {
            return detail::jayant_multipliers<Levels>;
        } else {
            return std::array<int, Levels / 2>{Percent...};
        }
    }();

    [[nodiscard]] constexpr int first_value(unsigned level) const noexcept {
        return (((static_cast<int>(level) - half) * step_) + one - 1) >> fraction_bits;
    }

    int step_ = widest;
};

} // namespace pelpipe
