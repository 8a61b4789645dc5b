#pragma once

#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/stages/detail/links.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

/// Codes a picture that is not held as packed rows. A coder that works a row at a time is given one
/// packed row after another; any other is given a packed copy of the whole.
namespace pelpipe::detail {

/// Packs row y, or says why it cannot. It is asked for the rows in order.
template <class Source>
concept row_source = std::is_invocable_r_v<status, Source&, std::size_t, std::span<std::uint8_t>>;

/// Takes packed row y, or says why it cannot. It is given the rows in order.
template <class Target>
concept row_target =
    std::is_invocable_r_v<status, Target&, std::size_t, std::span<const std::uint8_t>>;

template <class Member, class Owner>
Owner declaring_class(Member Owner::* member);

/// Whether the first member function was declared in a class that derives from the second's.
template <auto Member, auto Inherited>
concept declared_later =
    std::derived_from<decltype(declaring_class(Member)), decltype(declaring_class(Inherited))> &&
    !std::same_as<decltype(declaring_class(Member)), decltype(declaring_class(Inherited))>;

// A struct that derives from a coder, and has an `encode` or a `decode` of its own, still inherits
// the row functions of its base. Those know nothing of the change, and must not be used.

template <class Coder>
concept outdates_row_encoder =
    requires { requires declared_later<&Coder::encode, &Coder::row_encoder>; } || requires {
        // That of a pipeline is a template.
        requires declared_later<&Coder::encode, &Coder::template row_encoder<>>;
    };

template <class Coder>
concept encodes_rows = row_coder<Coder> && !outdates_row_encoder<Coder>;

template <class Coder>
concept decodes_rows = requires(const Coder& coder, bit_reader& in, std::span<std::uint8_t> row) {
    { coder.row_decoder(std::size_t{}, in).get_row(row) } -> std::same_as<status>;
    { coder.row_decoder(std::size_t{}, in).finish() } -> std::same_as<status>;
} && !requires { requires declared_later<&Coder::decode, &Coder::row_decoder>; };

/// A pipeline is its last coder if no stage comes before that.
template <coder Chain>
using lone_coder = std::remove_cvref_t<decltype(unwrapped(std::declval<const Chain&>()))>;

template <row_source Source>
result<bilevel_image> pack_rows(extent size, Source source) {
    if (const status fits = limits::none().check(size, 1); !fits) {
        return fits.error();
    }
    bilevel_image image{size};
    for (std::size_t y = 0; size.width != 0 && y < size.height; ++y) {
        if (const status packed = source(y, image.row(y)); !packed) {
            return packed.error();
        }
    }
    return image;
}

template <row_source Source, byte_sink Sink, coder_of<bit_plane> Pipeline>
status encode_rows(extent size, Source source, Sink& sink, const Pipeline& chain) {
    if constexpr (encodes_rows<lone_coder<Pipeline>>) {
        if (const status fits = limits::none().check(size, 1); !fits || size.empty()) {
            return fits;
        }
        const auto& coder = unwrapped(chain);
        bit_writer out{sink};
        auto encoder = coder.row_encoder(size.width, out);
        std::vector<std::uint8_t> row(packed_size(size.width));
        for (std::size_t y = 0; y < size.height; ++y) {
            if (const status packed = source(y, std::span{row}); !packed) {
                return packed;
            }
            encoder.put_row(row);
        }
        encoder.finish();
        return out.finish();
    } else {
        const result<bilevel_image> image = pack_rows(size, std::move(source));
        return image ? encode_to(image->view(), sink, chain) : image.error();
    }
}

/// The size has pels, and is within the limits.
template <row_target Target, decodes_rows Coder>
status stream_rows(std::span<const std::uint8_t> coded, extent size, Target& target,
                   const Coder& coder) {
    bit_reader in{coded};
    auto decoder = coder.row_decoder(size.width, in);
    std::vector<std::uint8_t> row(packed_size(size.width));
    for (std::size_t y = 0; y < size.height; ++y) {
        if (const status read = decoder.get_row(row); !read) {
            return read;
        }
        if (const status taken = target(y, std::span<const std::uint8_t>{row}); !taken) {
            return taken;
        }
    }
    const status done = decoder.finish();
    return done && in.overrun() ? in.truncation(size.height - 1) : done;
}

template <row_target Target, coder_of<bit_plane> Pipeline>
status decode_rows(std::span<const std::uint8_t> coded, extent size, Target target,
                   const limits& allowed, const Pipeline& chain) {
    if (const status fits = allowed.check(size, 1); !fits) {
        return fits;
    }
    if (size.empty()) {
        return decode_into(coded, mutable_bilevel_view{nullptr, size}, chain);
    }
    if constexpr (decodes_rows<lone_coder<Pipeline>>) {
        return stream_rows(coded, size, target, unwrapped(chain));
    } else {
        bilevel_image image{size};
        status done = decode_into(coded, image.mutable_view(), chain);
        for (std::size_t y = 0; done && y < size.height; ++y) {
            done = target(y, image.view().row(y));
        }
        return done;
    }
}

} // namespace pelpipe::detail
