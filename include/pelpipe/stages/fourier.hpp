#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/filters/detail/fourier/zone_energy.hpp>
#include <pelpipe/filters/zone_selector.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// `fourier` scales each zone so that its quantizer sees values of this standard deviation. The
/// limit of a quantizer's input, `max_error`, is then more than five deviations away.
inline constexpr int fourier_deviation = 48;

namespace detail {

inline int mean_sample(gray_view picture) noexcept {
    assert(!picture.size().empty() && "a stage hands on an empty picture");
    std::uint64_t sum = picture.size().area() / 2; // Rounds the mean.
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (const std::uint8_t sample : picture.row(y)) {
            sum += sample;
        }
    }
    return static_cast<int>(sum / picture.size().area());
}

/// Scales the coefficients of a zone to `fourier_deviation`, by a fixed-point multiplication in
/// place of a division for each.
class zone_scaler {
public:
    explicit constexpr zone_scaler(std::int64_t deviation) noexcept
        : gain_((std::int64_t{fourier_deviation} << fraction_bits) / deviation) {}

    /// Rounded to the nearest, and limited to what a quantizer takes.
    constexpr int operator()(std::int64_t coefficient) const noexcept {
        const std::int64_t halves = (coefficient * gain_) >> (fraction_bits - 1);
        const std::int64_t rounded = (halves + 1) >> 1;
        return static_cast<int>(std::clamp<std::int64_t>(rounded, -max_error, max_error));
    }

private:
    /// `deviation_number` keeps a zone's peak to a few deviations, so a scaled value stays far
    /// within the 15 bits that this leaves of a signed 64-bit product.
    static constexpr int fraction_bits = 48;

    std::int64_t gain_;
};

inline constexpr unsigned mean_sample_bits = 8;

} // namespace detail

/// Takes the Fourier transform of the whole picture, and hands on the quantized coefficients of
/// the zones that `Selector` chooses, as one row. Ahead of them go the mean brightness, a bit for
/// each zone, and the standard deviation of each chosen one.
template <detail::checked_zone_selector Selector, detail::tabulated_quantizer Quantizer>
struct fourier {
    using input = sample_plane;
    using output = symbol_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Selector selector{};
    [[no_unique_address]] Quantizer quantizer{};

    template <coder_of<symbol_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        const auto table = detail::send_quantizer(quantizer, out);
        if (!table) {
            return;
        }
        detail::require_both_signs(quantizer, out);
        const int mean = detail::mean_sample(picture);
        out.put(static_cast<unsigned>(mean), detail::mean_sample_bits);
        const extent padded = detail::padded_size(picture.size());
        detail::spectrum coefficients = detail::to_spectrum(picture, mean);
        const std::vector<detail::zone_bounds> bounds = detail::spectrum_zones(padded);
        std::vector<spectrum_zone> zones = detail::weigh_zones(coefficients, padded, bounds);
        selector.select(zones, picture.size().area());

        std::vector<std::uint8_t> levels;
        for (std::size_t i = 0; i < zones.size(); ++i) {
            out.put(zones[i].sent ? 1 : 0, 1);
            if (!zones[i].sent) {
                continue;
            }
            const unsigned number = detail::deviation_number(coefficients, padded, bounds[i]);
            out.put(number, detail::deviation_bits);
            const detail::zone_scaler scaled{detail::zone_deviation(number)};
            detail::for_each_free_value(coefficients, padded, bounds[i],
                                        [&](std::int64_t value, unsigned /*copies*/) {
                                            levels.push_back(table->choose(scaled(value)).level);
                                        });
        }
        if (!levels.empty()) {
            next.encode(symbol_view{{levels.data(), {levels.size(), 1}}, table->levels()}, out);
        }
    }

    template <coder_of<symbol_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        const auto table = detail::receive_quantizer(quantizer, in);
        if (!table) {
            return table.error();
        }
        const auto mean = static_cast<int>(in.get(detail::mean_sample_bits));
        const extent padded = detail::padded_size(picture.size());
        const std::vector<detail::zone_bounds> bounds = detail::spectrum_zones(padded);
        std::vector<std::int64_t> deviations(bounds.size()); // 0 for a zone that is not sent.
        for (std::int64_t& deviation : deviations) {
            deviation = in.get(1) == 0 ? 0 : detail::zone_deviation(in.get(detail::deviation_bits));
        }
        if (in.overrun()) {
            return in.truncation();
        }
        detail::spectrum coefficients{detail::spectrum_size(padded)};
        const auto for_each_sent = [&](auto visit) {
            for (std::size_t i = 0; i < bounds.size(); ++i) {
                if (deviations[i] != 0) {
                    detail::for_each_free_value(coefficients, padded, bounds[i],
                                                [&](std::int32_t& value, unsigned /*copies*/) {
                                                    visit(value, deviations[i]);
                                                });
                }
            }
        };
        std::size_t count = 0;
        for_each_sent([&](std::int32_t& /*value*/, std::int64_t /*deviation*/) { ++count; });
        gray_image levels{{count, 1}};
        if (count != 0) {
            if (const status done = next.decode(in, mutable_symbol_view{levels, table->levels()});
                !done) {
                return done;
            }
        }
        const std::uint8_t* level = levels.data();
        for_each_sent([&](std::int32_t& value, std::int64_t deviation) {
            value =
                static_cast<std::int32_t>(table->restore(*level++) * deviation / fourier_deviation);
        });
        detail::from_spectrum(coefficients, mean, picture);
        return {};
    }
};

} // namespace pelpipe
