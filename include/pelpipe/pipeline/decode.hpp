#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/pipeline/detail/sent_format.hpp>
#include <pelpipe/pipeline/pipeline.hpp>

#include <concepts>
#include <cstdint>
#include <span>

namespace pelpipe {

/// Decodes into the caller's picture, which has the size of the one that was coded.
template <picture_coder Pipeline>
status decode_into(std::span<const std::uint8_t> coded, mutable_view_for<Pipeline> picture,
                   const Pipeline& chain = {}) {
    const status fits = limits::none().check(picture.size(), Pipeline::input::bits_per_pel);
    if (!fits) {
        return fits;
    }
    if (picture.size().empty()) {
        return coded.empty()
                   ? status{}
                   : error{errc::invalid_argument,
                           "there is data, but the size has no pels; a pipeline needs the "
                           "picture's size, and only decode_fax takes 0 rows as unknown"};
    }
    bit_reader in{coded};
    if constexpr (detail::sends_format<typename Pipeline::input>) {
        if (const status same = detail::expect_format<typename Pipeline::input>(in, picture);
            !same) {
            return same;
        }
    }
    const status done = chain.decode(in, picture);
    return done && in.overrun() ? in.truncation(picture.height() - 1) : done;
}

/// Decodes into a new picture, once `allowed` has passed its size.
template <picture_coder Pipeline>
result<image_for<Pipeline>> decode(std::span<const std::uint8_t> coded, extent size,
                                   const limits& allowed = {}, const Pipeline& chain = {}) {
    auto image = detail::image_to_fill<typename Pipeline::input>(coded, size, allowed);
    if (!image) {
        return image;
    }
    if (const status done = decode_into(coded, image->mutable_view(), chain); !done) {
        return done.error();
    }
    return image;
}

/// The same within the default limits, for a pipeline with run-time values.
template <picture_coder... Named, picture_coder Pipeline>
    requires(std::same_as<Named, Pipeline> && ...)
result<image_for<Pipeline>> decode(std::span<const std::uint8_t> coded, extent size,
                                   const Pipeline& chain) {
    return decode<Pipeline>(coded, size, limits{}, chain);
}

// The same three for any other `byte_range`.

template <picture_coder Pipeline, detail::other_byte_range Coded>
status decode_into(Coded&& coded, mutable_view_for<Pipeline> picture, const Pipeline& chain = {}) {
    return decode_into(pelpipe::gather_bytes(coded), picture, chain);
}

template <picture_coder Pipeline, detail::other_byte_range Coded>
result<image_for<Pipeline>> decode(Coded&& coded, extent size, const limits& allowed = {},
                                   const Pipeline& chain = {}) {
    return decode(pelpipe::gather_bytes(coded), size, allowed, chain);
}

template <picture_coder... Named, detail::other_byte_range Coded, picture_coder Pipeline>
    requires(std::same_as<Named, Pipeline> && ...)
result<image_for<Pipeline>> decode(Coded&& coded, extent size, const Pipeline& chain) {
    return decode(pelpipe::gather_bytes(coded), size, limits{}, chain);
}

// A range of the wrong element is named in the compiler's error.

template <picture_coder Pipeline, detail::range_of_non_bytes Coded>
detail::wrong_bytes<Coded> decode_into(Coded&&, mutable_view_for<Pipeline>, const Pipeline& = {});
template <picture_coder Pipeline, detail::range_of_non_bytes Coded>
detail::wrong_bytes<Coded> decode(Coded&&, extent, const limits& = {}, const Pipeline& = {});
template <picture_coder... Named, detail::range_of_non_bytes Coded, picture_coder Pipeline>
detail::wrong_bytes<Coded> decode(Coded&&, extent, const Pipeline&);

} // namespace pelpipe
