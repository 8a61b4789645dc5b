#pragma once

#include <pelpipe/core/psnr.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace pelpipe {

/// How a pipeline did on one picture.
struct measurement {
    std::size_t bytes = 0;           ///< The real stream, with its tables.
    double bits_per_pel = 0;         ///< Of that stream.
    double entropy_bits_per_pel = 0; ///< As the stages report it; if none does, `bits_per_pel`.
    double psnr_db = 0;              ///< Infinite when the picture comes back exactly.
};

namespace detail {

/// The channels of a pel: itself if it is an integer, and otherwise its bytes.
template <plane_element T>
constexpr auto channels_of(const T& pel) noexcept {
    if constexpr (std::integral<T>) {
        return std::array{pel};
    } else {
        return std::bit_cast<std::array<std::uint8_t, sizeof(T)>>(pel);
    }
}

/// For integers of `bits` bits, or for pels made of bytes, each of which is a channel.
template <plane_element T>
    requires std::integral<T> || (alignof(T) == 1)
double channel_psnr(plane_view<const T> a, plane_view<const T> b, unsigned bits) noexcept {
    double energy = 0;
    double values = 0;
    for (std::size_t y = 0; y < a.height(); ++y) {
        for (std::size_t x = 0; x < a.width(); ++x) {
            const auto first = channels_of(a(x, y));
            const auto second = channels_of(b(x, y));
            for (std::size_t i = 0; i < first.size(); ++i, ++values) {
                // Unsigned arithmetic gives the exact distance, even of 64-bit integers.
                const auto distance =
                    static_cast<double>(static_cast<std::uint64_t>(std::max(first[i], second[i])) -
                                        static_cast<std::uint64_t>(std::min(first[i], second[i])));
                energy += distance * distance;
            }
        }
    }
    const double peak = std::exp2(std::integral<T> ? bits : 8) - 1;
    return energy == 0 ? std::numeric_limits<double>::infinity()
                       : 10 * std::log10(peak * peak * values / energy);
}

template <picture_kind Kind>
double psnr_of(typename Kind::view a, typename Kind::view b) {
    if constexpr (requires { Kind::psnr(a, b); }) {
        return Kind::psnr(a, b);
    } else if constexpr (requires { psnr(a, b); }) {
        return psnr(a, b);
    } else {
        static_assert(
            requires { channel_psnr(a, b, 0U); },
            "pelpipe: to be measured, this kind needs `static double psnr(view, view)`");
        return channel_psnr(a, b, Kind::bits_per_pel);
    }
}

} // namespace detail

/// Codes and decodes a picture. It fails if that does, or if a lossless pipeline changes a pel.
template <picture_coder Pipeline>
result<measurement> measure(view_for<Pipeline> picture, const Pipeline& chain = {}) {
    vector_sink sink;
    bit_writer out{sink};
    double entropy = 0;
    out.meter_into(&entropy);
    if (const status done = detail::write_picture(picture, out, chain); !done) {
        return done.error();
    }
    const auto decoded = decode(sink.bytes, picture.size(), limits::none(), chain);
    if (!decoded) {
        return decoded.error();
    }
    const double quality = detail::psnr_of<typename Pipeline::input>(picture, decoded->view());
    if (!lossy_policy<Pipeline> && std::isfinite(quality)) {
        return error{errc::invalid_argument, "the pipeline changed the picture, and does not say "
                                             "`static constexpr bool lossy = true`"};
    }
    const double pels = picture.size().empty() ? 1 : static_cast<double>(picture.size().area());
    const double bits = 8 * static_cast<double>(sink.bytes.size());
    return measurement{.bytes = sink.bytes.size(),
                       .bits_per_pel = bits / pels,
                       .entropy_bits_per_pel = (out.metered() ? entropy : bits) / pels,
                       .psnr_db = quality};
}

} // namespace pelpipe
