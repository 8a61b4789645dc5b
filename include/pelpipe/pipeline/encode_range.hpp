#pragma once

#include <pelpipe/bits/bit_range.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <utility>
#include <vector>

namespace pelpipe {

template <class Pipeline>
concept bilevel_coder = picture_coder<Pipeline> && coder_of<Pipeline, bit_plane>;

namespace detail {

/// Packs each row into `row_at(y)`, then calls `packed()`.
template <bit_range Bits, std::invocable<std::size_t> RowAt, std::invocable Packed>
status pack_rows(Bits& bits, extent size, RowAt row_at, Packed packed) {
    auto next = std::ranges::begin(bits);
    const auto last = std::ranges::end(bits);
    for (std::size_t y = 0; y < size.height; ++y) {
        if (!pack_row(next, last, size.width, row_at(y))) {
            return error{errc::invalid_argument, "the range has fewer bits than the picture", y};
        }
        packed();
    }
    return {};
}

} // namespace detail

/// Packs the first `size.area()` bits of a range, row after row, true for black.
template <bit_range Bits>
result<bilevel_image> pack_picture(Bits&& bits, extent size) {
    if (const status fits = limits::none().check(size, 1); !fits) {
        return fits.error();
    }
    bilevel_image image{size};
    const status packed =
        detail::pack_rows(bits, size, [&](std::size_t y) { return image.row(y); }, [] {});
    if (!packed) {
        return packed.error();
    }
    return image;
}

/// Codes the first `size.area()` bits of a range as a picture, into any sink. The bytes are those
/// that the packed picture gives. A pipeline that can take rows never holds more than one.
template <bilevel_coder Pipeline, bit_range Bits, byte_sink Sink>
status encode_to(Bits&& bits, extent size, Sink& sink, const Pipeline& chain = {}) {
    if constexpr (row_coder<Pipeline>) {
        if (const status fits = limits::none().check(size, 1); !fits || size.empty()) {
            return fits;
        }
        bit_writer out{sink};
        auto encoder = chain.row_encoder(size.width, out);
        std::vector<std::uint8_t> row(packed_size(size.width));
        const status packed = detail::pack_rows(
            bits, size, [&](std::size_t /*y*/) { return std::span{row}; },
            [&] { encoder.put_row(row); });
        encoder.finish();
        return packed ? out.finish() : packed;
    } else {
        const result<bilevel_image> image = pack_picture(bits, size);
        return image ? encode_to(image->view(), sink, chain) : image.error();
    }
}

/// The same into a new buffer.
template <bilevel_coder Pipeline, bit_range Bits>
result<std::vector<std::uint8_t>> encode(Bits&& bits, extent size, const Pipeline& chain = {}) {
    vector_sink sink;
    if (const status done = encode_to(bits, size, sink, chain); !done) {
        return done.error();
    }
    return std::move(sink.bytes);
}

} // namespace pelpipe
