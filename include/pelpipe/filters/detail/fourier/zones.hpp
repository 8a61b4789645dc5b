#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/filters/detail/fourier/spectrum.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The coefficients whose horizontal frequency is from `u` up to `u_end`, and whose vertical one,
/// of either sign, is from `v` up to `v_end`.
struct zone_bounds {
    std::size_t u = 0;
    std::size_t u_end = 0;
    std::size_t v = 0;
    std::size_t v_end = 0;
};

/// Single frequencies up to 7, so that each axis has zones of its own, then four bands an octave.
constexpr std::size_t band_end(std::size_t first, std::size_t side) noexcept {
    constexpr std::size_t bands_per_octave = 4;
    const std::size_t width = std::max<std::size_t>(1, std::bit_floor(first) / bands_per_octave);
    return std::min(first + width, (side / 2) + 1);
}

/// All the zones, the lowest spatial frequencies first.
template <compiled = compiled::on_use>
std::vector<zone_bounds> spectrum_zones(extent padded) {
    std::vector<zone_bounds> zones;
    for (std::size_t u = 0; u <= padded.width / 2; u = band_end(u, padded.width)) {
        for (std::size_t v = 0; v <= padded.height / 2; v = band_end(v, padded.height)) {
            zones.push_back({u, band_end(u, padded.width), v, band_end(v, padded.height)});
        }
    }
    // The square of the frequency at a zone's centre. With this scale the sum is at most 2^61.
    constexpr int scale_bits = 30;
    const auto frequency = [=](const zone_bounds& zone) {
        const std::uint64_t across =
            (std::uint64_t{zone.u + zone.u_end - 1} << scale_bits) / padded.width;
        const std::uint64_t down =
            (std::uint64_t{zone.v + zone.v_end - 1} << scale_bits) / padded.height;
        return (across * across) + (down * down);
    };
    heap_sort(zones, [=](const zone_bounds& a, const zone_bounds& b) {
        return frequency(a) != frequency(b) ? frequency(a) < frequency(b) : a.u < b.u;
    });
    return zones;
}

/// Calls `visit(value, copies)` for the real and imaginary parts in a zone that are free, and
/// not fixed by symmetry. `copies` is how often the value stands in the whole transform.
template <std::invocable<std::int32_t&, unsigned> Visit>
void for_each_free_value(spectrum& coefficients, extent padded, zone_bounds zone, Visit visit) {
    for (std::size_t u = zone.u; u < zone.u_end; ++u) {
        const std::span<fixed_complex> row = coefficients.row(u);
        const bool own_mirror = u == 0 || 2 * u == padded.width;
        for (std::size_t v = zone.v; v < zone.v_end; ++v) {
            const bool one_sign = v == 0 || 2 * v == row.size();
            if (own_mirror && one_sign) {
                visit(row[v].real, 1U);
                continue;
            }
            visit(row[v].real, 2U);
            visit(row[v].imaginary, 2U);
            if (!own_mirror && !one_sign) {
                visit(row[row.size() - v].real, 2U);
                visit(row[row.size() - v].imaginary, 2U);
            }
        }
    }
}

} // namespace pelpipe::detail
