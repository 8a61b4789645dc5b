#pragma once

#include <pelpipe/core/psnr.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <cmath>
#include <cstddef>

namespace pelpipe {

/// How a pipeline did on one picture.
struct measurement {
    std::size_t bytes = 0;           ///< The real stream, with its tables.
    double bits_per_pel = 0;         ///< Of that stream.
    double entropy_bits_per_pel = 0; ///< As the stages report it; if none does, `bits_per_pel`.
    double psnr_db = 0;              ///< Infinite when the picture comes back exactly.
};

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
    const double quality = psnr(picture, decoded->view());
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
