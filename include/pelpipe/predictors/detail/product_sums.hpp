#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe::detail {

/// The normal equations of a least-squares fit that forgets: sums of the products of each two of
/// `Size` values, of which the last is to be predicted from the others.
template <std::size_t Size>
struct product_sums {
    /// A product is below 2^22, so the sums hold `capacity` observations.
    static constexpr int largest_value = 2047;
    static constexpr std::size_t capacity = 512;

    /// Weights are from -8 to 8, with 16 fraction bits. The last stays 0.
    using weights = std::array<std::int32_t, Size>;
    static constexpr int weight_bits = 16;
    static constexpr std::int64_t largest_weight = 8 << weight_bits;

    std::array<std::array<std::int32_t, Size>, Size> sums{};

    void observe(const std::array<std::int32_t, Size> values) noexcept {
        for (std::size_t i = 0; i < Size; ++i) {
#pragma GCC unroll 4
            for (std::size_t j = 0; j < Size; ++j) {
                sums[i][j] += values[i] * values[j];
            }
        }
    }

    /// Sets each sum to `combine` of the sums at that place in `others`, which may include this.
    template <class Combine, class... Others>
    void assign(Combine combine, const Others&... others) noexcept {
        for (std::size_t i = 0; i < Size; ++i) {
            std::array<std::int32_t, Size> row; // A copy, so the compiler need not fear overlap.
#pragma GCC unroll 4
            for (std::size_t j = 0; j < Size; ++j) {
                row[j] = combine(others.sums[i][j]...);
            }
            sums[i] = row;
        }
    }

    /// Moves `fit` toward the solution by Gauss-Seidel iteration. `ridge` is added to the diagonal,
    /// which draws weights without evidence to 0. A residual stays below 32 * 2^31 * 2^19.
    void improve(weights& fit, int sweeps, std::int64_t ridge) const noexcept {
        static_assert(Size > 2 && Size <= 32);
        std::array<std::int64_t, Size - 1> wide{};
        std::copy_n(fit.begin(), wide.size(), wide.begin());
        // Each weight waits for the one before. So a row's sum is made with that one's old value,
        // while it is still being worked out, and its change is put in last.
        std::size_t last = 0;
        std::int64_t change = 0;
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (std::size_t i = 0; i < wide.size(); ++i) {
                const std::int64_t explained = [&]<std::size_t... J>(std::index_sequence<J...>) {
                    return ((sums[i][J] * wide[J]) + ... + (ridge * wide[i]));
                }(std::make_index_sequence<Size - 1>{});
                const std::int64_t residual = (std::int64_t{sums[i].back()} << weight_bits) -
                                              explained - (sums[i][last] * change);
                wide[last] += change;
                const std::int64_t step = residual / (sums[i][i] + ridge);
                change =
                    std::min(std::max(step, -largest_weight - wide[i]), largest_weight - wide[i]);
                fit[i] = static_cast<std::int32_t>(wide[i] + change);
                last = i;
            }
        }
    }
};

} // namespace pelpipe::detail
