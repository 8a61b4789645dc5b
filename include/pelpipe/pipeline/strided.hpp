#pragma once

#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/bits/detail/strided_rows.hpp>
#include <pelpipe/bits/strided_view.hpp>
#include <pelpipe/pipeline/detail/by_rows.hpp>
#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/pipeline/measure.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// The functions of encode.hpp, decode.hpp and measure.hpp for a `strided_view`. The stream is the
/// same as for packed rows.
namespace pelpipe {

namespace detail {

/// Catches a stride that was counted in words or pels, not in bytes.
inline status check_stride(strided_view<const std::uint8_t> picture) noexcept {
    const extent size = picture.size();
    if (const status fits = limits::none().check(size, 1); !fits) {
        return fits;
    }
    const auto row = static_cast<std::ptrdiff_t>(row_size(picture.layout().packing, size.width));
    if (size.height > 1 && -row < picture.stride() && picture.stride() < row) {
        return error{errc::invalid_argument, "the stride, in bytes, is shorter than a row"};
    }
    return {};
}

/// A `row_source`.
struct strided_source {
    strided_view<const std::uint8_t> picture;
    kernels set = best_kernels();

    status operator()(std::size_t y, std::span<std::uint8_t> row) const noexcept {
        read_row(picture, y, row, set);
        return {};
    }
};

} // namespace detail

/// Packs the picture as a `bilevel_image`.
template <class Byte>
result<bilevel_image> pack_picture(strided_view<Byte> picture) {
    const status fits = detail::check_stride(picture);
    return fits ? detail::pack_rows(picture.size(), detail::strided_source{picture}) : fits.error();
}

template <bilevel_coder Pipeline, class Byte, byte_sink Sink>
status encode_to(strided_view<Byte> picture, Sink& sink, const Pipeline& chain = {}) {
    const status fits = detail::check_stride(picture);
    return fits ? detail::encode_rows(picture.size(), detail::strided_source{picture}, sink, chain)
                : fits;
}

template <bilevel_coder Pipeline, class Byte>
result<std::vector<std::uint8_t>> encode(strided_view<Byte> picture, const Pipeline& chain = {}) {
    return detail::fill_vector([&](auto& sink) { return encode_to(picture, sink, chain); });
}

template <bilevel_coder Pipeline, class Byte,
          detail::writable_bytes Buffer = std::span<std::uint8_t>>
result<std::size_t> encode_into(strided_view<Byte> picture, Buffer&& buffer,
                                const Pipeline& chain = {}) {
    return detail::fill_buffer(buffer, [&](auto& sink) { return encode_to(picture, sink, chain); });
}

template <bilevel_coder Pipeline, byte_range Coded = std::span<const std::uint8_t>,
          std::same_as<std::uint8_t> Byte>
status decode_into(Coded&& coded, strided_view<Byte> picture, const Pipeline& chain = {}) {
    if (const status fits = detail::check_stride(picture); !fits) {
        return fits;
    }
    const auto write = [picture, set = best_kernels()](std::size_t y,
                                                       std::span<const std::uint8_t> row) {
        detail::write_row(picture, y, row, set);
        return status{};
    };
    return detail::decode_rows(pelpipe::gather_bytes(coded), picture.size(), write, limits::none(),
                               chain);
}

template <bilevel_coder Pipeline, class Byte>
result<measurement> measure(strided_view<Byte> picture, const Pipeline& chain = {}) {
    const result<bilevel_image> image = pack_picture(picture);
    return image ? measure(image->view(), chain) : image.error();
}

// A range of the wrong element is named in the compiler's error.

template <bilevel_coder Pipeline, class Byte, detail::range_of_non_bytes Buffer>
detail::wrong_bytes<Buffer> encode_into(strided_view<Byte>, Buffer&&, const Pipeline& = {});
template <bilevel_coder Pipeline, detail::range_of_non_bytes Coded, class Byte>
detail::wrong_bytes<Coded> decode_into(Coded&&, strided_view<Byte>, const Pipeline& = {});

} // namespace pelpipe
