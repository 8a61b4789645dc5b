#pragma once

#include <pelpipe/core/detail/compiled.hpp>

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

/// The roots of unity, or twiddle factors, have this many bits of fraction: the most with which 1
/// fits an `int32_t`.
inline constexpr int root_fraction_bits = 30;

/// The shortest length from `least` on that `fft` takes: 1, 3, 5 or 7 times a power of two. It is
/// less than a quarter longer.
constexpr std::size_t fft_length(std::size_t least) noexcept {
    // Any number up to this is 1, 3, 5 or 7 times a power of two.
    constexpr std::size_t most_units = 8;
    std::size_t unit = 1;
    while (unit * most_units < least) {
        unit *= 2;
    }
    return (least + unit - 1) / unit * unit;
}

/// e^(2 pi i k / n) in units of 2^-30, by Taylor's series within a quadrant.
constexpr fixed_complex unit_root(std::uint64_t k, std::uint64_t n) noexcept {
    constexpr std::int64_t one = 1 << root_fraction_bits;
    constexpr std::uint64_t half_pi = 1686629713; // In the same units.
    // The first term left out, (pi / 2)^16 / 16!, is less than a tenth of a unit.
    constexpr std::int64_t last_cosine_power = 14;
    const auto angle = static_cast<std::int64_t>(half_pi * (4 * k % n) / n);
    const std::int64_t square = (angle * angle) >> root_fraction_bits;
    std::int64_t cosine = one;
    std::int64_t sine = one;
    // Horner's rule, for cos x and for (sin x) / x.
    for (std::int64_t term = last_cosine_power; term != 0; term -= 2) {
        cosine = one - (((square * cosine) >> root_fraction_bits) / (term * (term - 1)));
        sine = one - (((square * sine) >> root_fraction_bits) / (term * (term + 1)));
    }
    fixed_complex root{static_cast<std::int32_t>(cosine),
                       static_cast<std::int32_t>((angle * sine) >> root_fraction_bits)};
    for (std::uint64_t quadrant = 4 * k / n; quadrant != 0; --quadrant) {
        root = {-root.imaginary, root.real};
    }
    return root;
}

/// The discrete Fourier transform in integers. The forward one divides by the length and the
/// inverse does not, so no value on the way is larger than the largest sample. Coefficients that
/// no samples have may wrap around, which is defined.
///
/// It is Cooley and Tukey's decimation in time. The length is an odd factor times a power of two.
/// The samples are gathered, in bit-reversed order, into blocks of the odd length, and each block
/// is transformed directly. Then rounds of radix-2 butterflies join the blocks in pairs.
template <compiled = compiled::on_use>
class fft {
public:
    explicit fft(std::size_t length)
        : roots_(length), work_(length), odd_factor_(length >> std::countr_zero(length)),
          reversed_(length / odd_factor_) {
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
    struct wide_complex {
        std::int64_t real = 0;
        std::int64_t imaginary = 0;
    };

    /// The rounded product with the root, or for the forward transform with its conjugate.
    template <bool Forward>
    static wide_complex times_root(fixed_complex value, fixed_complex root) noexcept {
        constexpr std::int64_t half = 1 << (root_fraction_bits - 1);
        const std::int64_t cosine = root.real;
        const std::int64_t sine = Forward ? -root.imaginary : root.imaginary;
        return {((value.real * cosine) - (value.imaginary * sine) + half) >> root_fraction_bits,
                ((value.real * sine) + (value.imaginary * cosine) + half) >> root_fraction_bits};
    }

    static fixed_complex narrowed(std::int64_t real, std::int64_t imaginary) noexcept {
        return {static_cast<std::int32_t>(real), static_cast<std::int32_t>(imaginary)};
    }

    template <bool Forward>
    void transform(std::span<fixed_complex> values) {
        work_.assign(values.begin(), values.end());
        const std::size_t blocks = reversed_.size();
        for (std::size_t block = 0; block < blocks; ++block) {
            if (odd_factor_ == 1) {
                values[block] = work_[reversed_[block]];
            } else {
                direct_transform<Forward>(&work_[reversed_[block]], &values[block * odd_factor_]);
            }
        }
        for (std::size_t half = odd_factor_, step = blocks / 2; step != 0; half *= 2, step /= 2) {
            butterflies<Forward>(values, 0, half,
                                 [](fixed_complex b) { return wide_complex{b.real, b.imaginary}; });
            for (std::size_t k = 1; k < half; ++k) {
                if (2 * k == half) {
                    butterflies<Forward>(values, k, half, [](fixed_complex b) {
                        constexpr std::int64_t sine = Forward ? -1 : 1;
                        return wide_complex{-sine * b.imaginary, sine * b.real};
                    });
                } else {
                    butterflies<Forward>(values, k, half,
                                         [root = roots_[k * step]](fixed_complex b) {
                                             return times_root<Forward>(b, root);
                                         });
                }
            }
        }
    }

    /// The butterflies of one round that share a root. At 1 and i, `twiddle` needs no
    /// multiplication.
    template <bool Forward, std::invocable<fixed_complex> Twiddle>
    static void butterflies(std::span<fixed_complex> values, std::size_t first, std::size_t half,
                            Twiddle twiddle) noexcept {
        constexpr int shift = Forward ? 1 : 0;
        for (std::size_t i = first; i < values.size(); i += 2 * half) {
            const fixed_complex a = values[i];
            const wide_complex b = twiddle(values[i + half]);
            values[i] = narrowed((a.real + b.real) >> shift, (a.imaginary + b.imaginary) >> shift);
            values[i + half] =
                narrowed((a.real - b.real) >> shift, (a.imaginary - b.imaginary) >> shift);
        }
    }

    /// The transform of one block by its definition. Its samples lie as far apart as there are
    /// blocks.
    template <bool Forward>
    void direct_transform(const fixed_complex* from, fixed_complex* to) const noexcept {
        const std::size_t stride = reversed_.size();
        const auto divisor = static_cast<std::int64_t>(Forward ? odd_factor_ : 1);
        for (std::size_t k = 0; k < odd_factor_; ++k) {
            wide_complex sum{from->real, from->imaginary};
            // `power` is j k, modulo the odd factor.
            for (std::size_t j = 1, power = k; j < odd_factor_; ++j) {
                const wide_complex term =
                    times_root<Forward>(from[j * stride], roots_[power * stride]);
                sum = {sum.real + term.real, sum.imaginary + term.imaginary};
                power = power + k < odd_factor_ ? power + k : power + k - odd_factor_;
            }
            to[k] = narrowed(sum.real / divisor, sum.imaginary / divisor);
        }
    }

    std::vector<fixed_complex> roots_;
    std::vector<fixed_complex> work_;
    std::size_t odd_factor_;
    std::vector<std::size_t> reversed_; ///< Each block's number with its bits reversed.
};

} // namespace pelpipe::detail
