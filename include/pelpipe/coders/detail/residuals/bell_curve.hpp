#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/coders/detail/mixing/logistic.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/fine_guess.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// log2(n) with the fraction bits of a logit, from the first nine bits of `n`, which is not 0.
inline std::int32_t coarse_log2(std::uint32_t n) noexcept {
    static constexpr auto fractions = [] {
        std::array<std::uint8_t, 256> all{};
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = static_cast<std::uint8_t>(fixed_log2(all.size() + i) / (one_bit / logit_one));
        }
        return all;
    }();
    const int zeros = std::countl_zero(n);
    return ((31 - zeros) * logit_one) + fractions[((n << zeros) >> 23) & 0xFF];
}

/// The logit of an event with this much evidence for it and against it.
inline std::int32_t logit_of(std::uint32_t in_favour, std::uint32_t against) noexcept {
    return clamp_logit(coarse_log2(in_favour + 1) - coarse_log2(against + 1));
}

/// Student's t distribution with 7 degrees of freedom, whose density is (1 + z^2 / 7)^-4. It is a
/// bell with heavier tails than the Gaussian, as the errors of a good predictor have.
template <compiled = compiled::on_use>
class bell_curve {
public:
    static constexpr std::uint32_t whole_mass = 1U << 30;

    /// `scale` is the distance that makes z = 1. It is in sixteenths, and at least 1.
    explicit bell_curve(int scale) noexcept
        : steps_per_sixteenth_((steps_per_unit << rate_bits) / static_cast<std::uint32_t>(scale)) {}

    /// The mass below a point that is `offset` sixteenths above the middle. It never falls.
    [[nodiscard]] std::uint32_t below(int offset) const noexcept {
        const auto distance = static_cast<std::uint64_t>(offset < 0 ? -offset : offset);
        const std::uint64_t place = std::min<std::uint64_t>(
            (distance * steps_per_sixteenth_) >> (rate_bits - between_bits), steps << between_bits);
        const auto step = static_cast<std::size_t>(place >> between_bits);
        const std::uint64_t fall = tails[step] - tails[step + 1];
        const auto tail = static_cast<std::uint32_t>(
            tails[step] - ((fall * (place % (1U << between_bits))) >> between_bits));
        return offset < 0 ? tail : whole_mass - tail;
    }

private:
    static constexpr std::uint32_t steps_per_unit = 16;
    /// Beyond z = 32 lies less than a part in 2^28 of the mass.
    static constexpr std::size_t steps = std::size_t{32} * steps_per_unit;
    static constexpr int rate_bits = 27;
    static constexpr int between_bits = 12; ///< Of a place between two steps.

    /// The mass beyond each step, by the midpoint rule.
    static constexpr std::array<std::uint32_t, steps + 2> tails = [] {
        constexpr int bits = 28;
        constexpr std::uint64_t seven = std::uint64_t{7} * 4 * steps_per_unit * steps_per_unit;
        std::array<std::uint64_t, steps + 1> sums{};
        for (std::size_t i = steps; i-- != 0;) {
            const std::uint64_t root = (seven << bits) / (seven + (((2 * i) + 1) * ((2 * i) + 1)));
            const std::uint64_t square = (root * root) >> bits;
            sums[i] = sums[i + 1] + ((square * square) >> bits);
        }
        std::array<std::uint32_t, steps + 2> masses{};
        for (std::size_t i = 0; i < steps; ++i) {
            masses[i] = static_cast<std::uint32_t>(sums[i] * (whole_mass / 2) / sums[0]);
        }
        return masses;
    }();

    std::uint32_t steps_per_sixteenth_; ///< With `rate_bits` fraction bits.
};

} // namespace pelpipe::detail
