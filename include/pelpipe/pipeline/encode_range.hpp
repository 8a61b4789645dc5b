#pragma once

#include <pelpipe/bits/bit_range.hpp>
#include <pelpipe/pipeline/detail/by_rows.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <cstddef>
#include <cstdint>
#include <ranges>
#include <span>
#include <vector>

namespace pelpipe {

template <class Pipeline>
concept bilevel_coder = picture_coder<Pipeline> && coder_of<Pipeline, bit_plane>;

namespace detail {

/// Cuts a range of bits into rows.
template <bit_range Bits>
class range_rows {
public:
    range_rows(Bits& bits, std::size_t width)
        : next_(std::ranges::begin(bits)), last_(std::ranges::end(bits)), width_(width) {}

    status operator()(std::size_t y, std::span<std::uint8_t> row) {
        if (!pack_row(next_, last_, width_, row)) {
            return error{errc::invalid_argument, "the range has fewer bits than the picture", y};
        }
        return {};
    }

private:
    std::ranges::iterator_t<Bits> next_;
    std::ranges::sentinel_t<Bits> last_;
    std::size_t width_;
};

} // namespace detail

/// Packs the first `size.area()` bits of a range, row after row, true for black.
template <readable_bits Bits>
result<bilevel_image> pack_picture(Bits&& bits, extent size) {
    auto range = detail::as_bit_range(bits);
    return detail::pack_rows(size, detail::range_rows{range, size.width});
}

/// Codes the first `size.area()` bits of a range as a picture, into any sink. The bytes are those
/// that the packed picture gives. A pipeline that can take rows never holds more than one.
template <bilevel_coder Pipeline, readable_bits Bits, byte_sink Sink>
status encode_to(Bits&& bits, extent size, Sink& sink, const Pipeline& chain = {}) {
    auto range = detail::as_bit_range(bits);
    return detail::encode_rows(size, detail::range_rows{range, size.width}, sink, chain);
}

/// The same into a new buffer.
template <bilevel_coder Pipeline, readable_bits Bits>
result<std::vector<std::uint8_t>> encode(Bits&& bits, extent size, const Pipeline& chain = {}) {
    return detail::fill_vector([&](auto& sink) { return encode_to(bits, size, sink, chain); });
}

/// The same into a fixed buffer. It returns the bytes used.
template <bilevel_coder Pipeline, readable_bits Bits,
          detail::writable_bytes Buffer = std::span<std::uint8_t>>
result<std::size_t> encode_into(Bits&& bits, extent size, Buffer&& buffer,
                                const Pipeline& chain = {}) {
    return detail::fill_buffer(buffer,
                               [&](auto& sink) { return encode_to(bits, size, sink, chain); });
}

// A range of the wrong element is named in the compiler's error.

template <detail::range_of_non_bits Bits>
detail::wrong_bits<Bits> pack_picture(Bits&&, extent);
template <bilevel_coder Pipeline, detail::range_of_non_bits Bits, byte_sink Sink>
detail::wrong_bits<Bits> encode_to(Bits&&, extent, Sink&, const Pipeline& = {});
template <bilevel_coder Pipeline, detail::range_of_non_bits Bits>
detail::wrong_bits<Bits> encode(Bits&&, extent, const Pipeline& = {});
template <bilevel_coder Pipeline, detail::range_of_non_bits Bits, std::ranges::range Buffer>
detail::wrong_bits<Bits> encode_into(Bits&&, extent, Buffer&&, const Pipeline& = {});
template <bilevel_coder Pipeline, readable_bits Bits, detail::range_of_non_bytes Buffer>
detail::wrong_bytes<Buffer> encode_into(Bits&&, extent, Buffer&&, const Pipeline& = {});

} // namespace pelpipe
