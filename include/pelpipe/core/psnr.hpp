#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <bit>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace pelpipe {

namespace detail {

inline double decibels(double peak_energy, std::uint64_t error_energy) noexcept {
    return error_energy == 0 ? std::numeric_limits<double>::infinity()
                             : 10 * std::log10(peak_energy / static_cast<double>(error_energy));
}

} // namespace detail

/// The peak signal-to-noise ratio of two pictures of one size, in dB; infinite if they are equal.
inline double psnr(gray_view a, gray_view b) noexcept {
    assert(detail::lies_within(b.size(), 0, 0, a.size()) &&
           "psnr is given pictures of different sizes");
    std::uint64_t energy = 0;
    for (std::size_t y = 0; y < a.height(); ++y) {
        for (std::size_t x = 0; x < a.width(); ++x) {
            const int difference = a(x, y) - b(x, y);
            energy += static_cast<std::uint64_t>(difference * difference);
        }
    }
    return detail::decibels(255.0 * 255.0 * static_cast<double>(a.size().area()), energy);
}

inline double psnr(bilevel_view a, bilevel_view b) noexcept {
    assert(detail::lies_within(b.size(), 0, 0, a.size()) &&
           "psnr is given pictures of different sizes");
    const std::size_t bytes = packed_size(a.width());
    std::uint64_t wrong = 0;
    for (std::size_t y = 0; y < a.height(); ++y) {
        for (std::size_t i = 0; i < bytes; ++i) {
            const unsigned mask = i + 1 == bytes ? last_byte_mask(a.width()) : 0xFFU;
            const auto difference = static_cast<unsigned>(a.row(y)[i] ^ b.row(y)[i]);
            wrong += static_cast<unsigned>(std::popcount(difference & mask));
        }
    }
    return detail::decibels(static_cast<double>(a.size().area()), wrong);
}

} // namespace pelpipe
