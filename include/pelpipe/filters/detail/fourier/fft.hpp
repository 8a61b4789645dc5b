#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

struct fixed_complex {
    std::int32_t real = 0;
    std::int32_t imaginary = 0;
};

/// The shortest length from `least` on that `fft` takes: 1, 3, 5 or 7 times a power of two. It is
/// less than a quarter longer.
constexpr std::size_t fft_length(std::size_t least) noexcept {
    std::size_t unit = 1;
    while (unit * 8 < least) {
        unit *= 2;
    }
    return (least + unit - 1) / unit * unit;
}

/// e^(2 pi i k / n) in units of 2^-30, by Taylor's series within a quadrant.
constexpr fixed_complex unit_root(std::uint64_t k, std::uint64_t n) noexcept {
    constexpr std::int64_t one = 1 << 30;
    constexpr std::uint64_t half_pi = 1686629713;
    const auto angle = static_cast<std::int64_t>(half_pi * (4 * k % n) / n);
    const std::int64_t square = (angle * angle) >> 30;
    std::int64_t cosine = one;
    std::int64_t sine = one;
    for (std::int64_t term = 14; term != 0; term -= 2) {
        cosine = one - (((square * cosine) >> 30) / (term * (term - 1)));
        sine = one - (((square * sine) >> 30) / (term * (term + 1)));
    }
    fixed_complex root{static_cast<std::int32_t>(cosine),
                       static_cast<std::int32_t>((angle * sine) >> 30)};
    for (std::uint64_t quadrant = 4 * k / n; quadrant != 0; --quadrant) {
        root = {-root.imaginary, root.real};
    }
    return root;
}

/// The discrete Fourier transform in integers. The forward one divides by the length and the
/// inverse does not, so no value on the way is larger than the largest sample. Coefficients that
/// no samples have may wrap around, which is defined.
class fft {
public:
    explicit fft(std::size_t length)
        : roots_(length), work_(length), odd_(length >> std::countr_zero(length)),
          reversed_(length / odd_) {
        for (std::size_t k = 0; k < length; ++k) {
            roots_[k] = unit_root(k, length);
        }
        for (std::size_t i = 1; i < reversed_.size(); ++i) {
            reversed_[i] = (reversed_[i / 2] / 2) + (i % 2 * (reversed_.size() / 2));
        }
    }

    void forward(std::span<fixed_complex> values) { transform<true>(values); }
    void inverse(std::span<fixed_complex> values) { transform<false>(values); }

private:
    struct wide {
        std::int64_t real = 0;
        std::int64_t imaginary = 0;
    };

    template <bool Forward>
    static wide turned(fixed_complex value, fixed_complex root) noexcept {
        constexpr std::int64_t half = 1 << 29;
        const std::int64_t cosine = root.real;
        const std::int64_t sine = Forward ? -root.imaginary : root.imaginary;
        return {((value.real * cosine) - (value.imaginary * sine) + half) >> 30,
                ((value.real * sine) + (value.imaginary * cosine) + half) >> 30};
    }

    static fixed_complex narrowed(std::int64_t real, std::int64_t imaginary) noexcept {
        return {static_cast<std::int32_t>(real), static_cast<std::int32_t>(imaginary)};
    }

    /// Decimation in time: transforms of the odd factor's length, then rounds that join pairs.
    template <bool Forward>
    void transform(std::span<fixed_complex> values) {
        work_.assign(values.begin(), values.end());
        const std::size_t blocks = reversed_.size();
        for (std::size_t block = 0; block < blocks; ++block) {
            if (odd_ == 1) {
                values[block] = work_[reversed_[block]];
            } else {
                transform_odd<Forward>(&work_[reversed_[block]], &values[block * odd_]);
            }
        }
        for (std::size_t half = odd_, step = blocks / 2; step != 0; half *= 2, step /= 2) {
            join<Forward>(values, 0, half,
                          [](fixed_complex b) { return wide{b.real, b.imaginary}; });
            for (std::size_t k = 1; k < half; ++k) {
                if (2 * k == half) {
                    join<Forward>(values, k, half, [](fixed_complex b) {
                        constexpr std::int64_t sine = Forward ? -1 : 1;
                        return wide{-sine * b.imaginary, sine * b.real};
                    });
                } else {
                    join<Forward>(values, k, half, [root = roots_[k * step]](fixed_complex b) {
                        return turned<Forward>(b, root);
                    });
                }
            }
        }
    }

    /// The butterflies of one round that share a root. At 1 and i, `turn` needs no multiplication.
    template <bool Forward, std::invocable<fixed_complex> Turn>
    static void join(std::span<fixed_complex> values, std::size_t first, std::size_t half,
                     Turn turn) noexcept {
        constexpr int shift = Forward ? 1 : 0;
        for (std::size_t i = first; i < values.size(); i += 2 * half) {
            const fixed_complex a = values[i];
            const wide b = turn(values[i + half]);
            values[i] = narrowed((a.real + b.real) >> shift, (a.imaginary + b.imaginary) >> shift);
            values[i + half] =
                narrowed((a.real - b.real) >> shift, (a.imaginary - b.imaginary) >> shift);
        }
    }

    template <bool Forward>
    void transform_odd(const fixed_complex* from, fixed_complex* to) const noexcept {
        const std::size_t stride = reversed_.size();
        const auto divisor = static_cast<std::int64_t>(Forward ? odd_ : 1);
        for (std::size_t k = 0; k < odd_; ++k) {
            wide sum{from->real, from->imaginary};
            for (std::size_t j = 1, power = k; j < odd_; ++j) {
                const wide term = turned<Forward>(from[j * stride], roots_[power * stride]);
                sum = {sum.real + term.real, sum.imaginary + term.imaginary};
                power = power + k < odd_ ? power + k : power + k - odd_;
            }
            to[k] = narrowed(sum.real / divisor, sum.imaginary / divisor);
        }
    }

    std::vector<fixed_complex> roots_;
    std::vector<fixed_complex> work_;
    std::size_t odd_;
    std::vector<std::size_t> reversed_; ///< Each block's number with its bits reversed.
};

} // namespace pelpipe::detail
