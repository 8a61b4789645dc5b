#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The bias cancellation of JPEG-LS (ITU-T T.87), with its default constants for 8 bits. As
/// there, the thresholds grow with the depth up to 12 bits.
template <compiled = compiled::on_use>
class bias_table {
public:
    /// A.3: the three gradients around a pel, each in one of nine regions. Opposite patterns share
    /// a context, and the number of one of the two is negative.
    static constexpr int context_of(sample_window s) noexcept {
        const int above = s(0, -1);
        const int above_left = s(-1, -1);
        const auto region_of = [&](int gradient) {
            if (s.maxval() > white) {
                const int scale = 1 << std::min(bits_beyond_byte(s.maxval()), most_scaled_bits);
                gradient = std::clamp(gradient / scale, -white, white);
            }
            return (region_of_gradient.data() + white)[gradient];
        };
        return (regions * regions * region_of(s(1, -1) - above)) +
               (regions * region_of(above - above_left)) + region_of(above_left - s(-1, 0));
    }

    /// A.4.2: the guess with the context's correction, from 0 to `maxval`.
    [[nodiscard]] constexpr int corrected(int guess, int context, int maxval) const noexcept {
        const int correction = sign_of(context) * biases_[index_of(context)].correction;
        // The bounds move, rather than the guess, which may be any int.
        return std::clamp(guess, -correction, maxval - correction) + correction;
    }

    /// A.6: moves the correction by at most 1, so as to keep the mean error within 1/2 of 0. The
    /// standard keeps it between -1 and 0, which suits its Golomb codes, but would leave a steady
    /// error of -1 for ever.
    constexpr void learn(int error, int context) noexcept {
        bias& seen = biases_[index_of(context)];
        seen.sum += sign_of(context) * error;
        if (seen.count == reset) {
            seen.sum >>= 1;
            seen.count >>= 1;
        }
        ++seen.count;
        const int tolerance = seen.count / 2;
        if (seen.sum < -tolerance) {
            seen.correction = std::max(seen.correction - 1, min_correction);
            seen.sum = std::max(seen.sum + seen.count, -tolerance);
        } else if (seen.sum > tolerance) {
            seen.correction = std::min(seen.correction + 1, max_correction);
            seen.sum = std::min(seen.sum - seen.count, tolerance);
        }
    }

private:
    static constexpr int white = 255;                            ///< MAXVAL for 8 bits.
    static constexpr int most_scaled_bits = 4;                   ///< FACTOR is at most 16.
    static constexpr int reset = 64;                             ///< RESET.
    static constexpr int min_correction = -128;                  ///< MIN_C.
    static constexpr int max_correction = 127;                   ///< MAX_C.
    static constexpr std::array<int, 4> thresholds{1, 3, 7, 21}; ///< 1, then T1, T2 and T3.
    static constexpr int regions = (2 * int{thresholds.size()}) + 1;

    struct bias {
        int sum = 0;        ///< B, of the errors that the correction has left.
        int count = 1;      ///< N.
        int correction = 0; ///< C.
    };

    static constexpr std::array<std::int8_t, (2 * white) + 1> region_of_gradient = [] {
        std::array<std::int8_t, (2 * white) + 1> table{};
        int gradient = -white;
        for (std::int8_t& region : table) {
            for (const int threshold : thresholds) {
                region = static_cast<std::int8_t>(region + int{gradient >= threshold} -
                                                  int{gradient <= -threshold});
            }
            ++gradient;
        }
        return table;
    }();

    static constexpr int sign_of(int context) noexcept { return context < 0 ? -1 : 1; }
    static constexpr std::size_t index_of(int context) noexcept {
        return static_cast<std::size_t>(context < 0 ? -context : context);
    }

    std::array<bias, ((regions * regions * regions) + 1) / 2> biases_{};
};

} // namespace pelpipe::detail
