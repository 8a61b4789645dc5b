#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/range_sink.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/pipeline/detail/sent_format.hpp>
#include <pelpipe/pipeline/pipeline.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

namespace detail {

/// A picture with no pels has an empty stream, so no stage ever sees one.
template <picture_coder Pipeline>
status write_picture(view_for<Pipeline> picture, bit_writer& out, const Pipeline& chain) {
    const status fits = limits::none().check(picture.size(), Pipeline::input::bits_per_pel);
    if (fits && !picture.size().empty()) {
        if constexpr (sends_format<typename Pipeline::input>) {
            if (const status sent = Pipeline::input::write_format(picture, out); !sent) {
                return sent;
            }
        }
        chain.encode(picture, out);
    }
    return fits ? out.finish() : fits;
}

} // namespace detail

/// Codes a picture into any sink. It fails only if the sink does, a side is longer than `max_side`,
/// the picture belies its own format, or a policy cannot code it.
template <picture_coder Pipeline, byte_sink Sink>
status encode_to(view_for<Pipeline> picture, Sink& sink, const Pipeline& chain = {}) {
    bit_writer out{sink};
    return detail::write_picture(picture, out, chain);
}

/// Codes a picture into a new buffer. Where `encode_to` would fail, the buffer is empty.
template <picture_coder Pipeline>
std::vector<std::uint8_t> encode(view_for<Pipeline> picture, const Pipeline& chain = {}) {
    vector_sink sink;
    if (!encode_to(picture, sink, chain)) {
        return {};
    }
    return std::move(sink.bytes);
}

/// Codes a picture into a fixed buffer, and returns the bytes used.
template <picture_coder Pipeline>
result<std::size_t> encode_into(view_for<Pipeline> picture, std::span<std::uint8_t> buffer,
                                const Pipeline& chain = {}) {
    return detail::fill_buffer(buffer, [&](auto& sink) { return encode_to(picture, sink, chain); });
}

/// The same into any other writable range of bytes.
template <picture_coder Pipeline, detail::other_byte_buffer Buffer>
result<std::size_t> encode_into(view_for<Pipeline> picture, Buffer&& buffer,
                                const Pipeline& chain = {}) {
    return detail::fill_buffer(buffer, [&](auto& sink) { return encode_to(picture, sink, chain); });
}

/// A range of the wrong element is named in the compiler's error.
template <picture_coder Pipeline, detail::range_of_non_bytes Buffer>
detail::wrong_bytes<Buffer> encode_into(view_for<Pipeline>, Buffer&&, const Pipeline& = {});

} // namespace pelpipe
