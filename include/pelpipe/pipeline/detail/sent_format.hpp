#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/core/plane_kinds.hpp>

#include <concepts>
#include <cstdint>
#include <span>

/// For the kinds whose pictures differ in more than size, such as `multichannel_plane`.
namespace pelpipe::detail {

template <class Kind>
concept sends_format = requires(typename Kind::view picture, bit_writer& out, bit_reader& in) {
    { Kind::write_format(picture, out) } -> std::same_as<status>;
    Kind::read_format(in);
};

/// Reads the format that begins a stream, and fails unless `picture` can take it.
template <sends_format Kind>
status expect_format(bit_reader& in, const typename Kind::mutable_view& picture) {
    if (const status sound = picture.check(); !sound) {
        return sound;
    }
    const auto format = Kind::read_format(in);
    if (!format) {
        return format.error();
    }
    if (*format != picture.format()) {
        return error{errc::invalid_argument,
                     "the stream has other channels or another depth than the picture to fill"};
    }
    return {};
}

/// A picture to decode `coded` into, once `allowed` has passed it.
template <picture_kind Kind>
result<typename Kind::image> image_to_fill([[maybe_unused]] std::span<const std::uint8_t> coded,
                                           extent size, const limits& allowed) {
    if (const status fits = allowed.check(size, Kind::bits_per_pel); !fits) {
        return fits.error();
    }
    if constexpr (sends_format<Kind>) {
        if (!size.empty()) {
            bit_reader in{coded};
            const auto format = Kind::read_format(in);
            if (!format) {
                return format.error();
            }
            if (const status fits = allowed.check(size, format->bits_per_pel()); !fits) {
                return fits.error();
            }
            return typename Kind::image{size, *format};
        }
    }
    return typename Kind::image{size};
}

} // namespace pelpipe::detail
