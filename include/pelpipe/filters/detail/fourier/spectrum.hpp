#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/filters/detail/fourier/fft.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// The two-dimensional transform of a picture, padded to sides that `fft` takes. Samples are real,
/// so half of the horizontal frequencies tell all: row u of a spectrum holds frequency u, from 0 to
/// half the width, at every vertical frequency.
namespace pelpipe::detail {

using spectrum = plane<fixed_complex>;

/// A gray level is 2 to this power. Samples less their mean are then within 2^28 of 0, which leaves
/// room in 32 bits for the sums below.
inline constexpr int spectrum_fraction_bits = 20;

constexpr extent padded_size(extent size) noexcept {
    return {fft_length(size.width), fft_length(size.height)};
}
constexpr extent spectrum_size(extent padded) noexcept {
    return {padded.height, (padded.width / 2) + 1};
}

/// Fills the line after its `used` values. The transform takes a line to be periodic, so the
/// padding is a straight ramp back to the first value, and adds no step.
inline void pad_with_ramp(std::span<fixed_complex> line, std::size_t used) noexcept {
    const fixed_complex from = line[used - 1];
    const auto steps = static_cast<std::int64_t>(line.size() - used + 1);
    for (std::size_t i = used; i < line.size(); ++i) {
        const auto interpolate = [=](std::int32_t start, std::int32_t end) {
            const auto step = static_cast<std::int64_t>(i - used + 1);
            return start + static_cast<std::int32_t>((end - start) * step / steps);
        };
        line[i] = {interpolate(from.real, line[0].real),
                   interpolate(from.imaginary, line[0].imaginary)};
    }
}

/// Of the picture less `level`. Two rows go through one transform, as its real and imaginary parts.
template <compiled = compiled::on_use>
spectrum to_spectrum(gray_view picture, int level) {
    const extent padded = padded_size(picture.size());
    spectrum result{spectrum_size(padded)};
    fft across{padded.width};
    std::vector<fixed_complex> line(padded.width);
    for (std::size_t y = 0; y < picture.height(); y += 2) {
        const std::size_t second = std::min(y + 1, picture.height() - 1);
        for (std::size_t x = 0; x < picture.width(); ++x) {
            line[x] = {(picture(x, y) - level) << spectrum_fraction_bits,
                       (picture(x, second) - level) << spectrum_fraction_bits};
        }
        pad_with_ramp(line, picture.width());
        across.forward(line);
        for (std::size_t u = 0; u < result.height(); ++u) {
            // A real row's transform at -u is the conjugate of that at u, which parts the two rows.
            // A last row without a partner is paired with itself.
            const fixed_complex a = line[u];
            const fixed_complex b = line[u == 0 ? 0 : line.size() - u];
            result(second, u) = {(a.imaginary + b.imaginary) / 2, (b.real - a.real) / 2};
            result(y, u) = {(a.real + b.real) / 2, (a.imaginary - b.imaginary) / 2};
        }
    }
    fft down{padded.height};
    for (std::size_t u = 0; u < result.height(); ++u) {
        pad_with_ramp(result.row(u), picture.height());
        down.forward(result.row(u));
    }
    return result;
}

/// The inverse. It spoils `coefficients`, of which those that mirror others may be left out.
template <compiled = compiled::on_use>
void from_spectrum(spectrum& coefficients, int level, mutable_gray_view picture) {
    const extent padded = padded_size(picture.size());
    fft down{padded.height};
    for (std::size_t u = 0; u < coefficients.height(); ++u) {
        const std::span<fixed_complex> row = coefficients.row(u);
        // At frequency 0 and at half the width, the values at -v are the conjugates of those at v.
        const bool own_mirror = 2 * u % padded.width == 0;
        for (std::size_t v = 1; own_mirror && 2 * v < row.size(); ++v) {
            row[row.size() - v] = {row[v].real,
                                   static_cast<std::int32_t>(-std::int64_t{row[v].imaginary})};
        }
        down.inverse(row);
    }
    const auto sample = [=](std::int32_t value) {
        const int rounded = ((value >> (spectrum_fraction_bits - 1)) + 1) >> 1;
        return static_cast<std::uint8_t>(std::clamp(rounded + level, 0, 255));
    };
    const auto wrap = [](std::int64_t value) { return static_cast<std::int32_t>(value); };
    fft across{padded.width};
    std::vector<fixed_complex> line(padded.width);
    for (std::size_t y = 0; y < picture.height(); y += 2) {
        const std::size_t second = std::min(y + 1, picture.height() - 1);
        for (std::size_t u = 0; u < coefficients.height(); ++u) {
            // The line is the first row plus i times the second.
            const fixed_complex a = coefficients(y, u);
            const std::int64_t real = coefficients(second, u).real;
            const std::int64_t imaginary = coefficients(second, u).imaginary;
            if (u == 0 || 2 * u == line.size()) {
                line[u] = {a.real, wrap(real)};
            } else {
                line[u] = {wrap(a.real - imaginary), wrap(real + a.imaginary)};
                line[line.size() - u] = {wrap(a.real + imaginary), wrap(real - a.imaginary)};
            }
        }
        across.inverse(line);
        for (std::size_t x = 0; x < picture.width(); ++x) {
            picture(x, second) = sample(line[x].imaginary);
            picture(x, y) = sample(line[x].real);
        }
    }
}

} // namespace pelpipe::detail
