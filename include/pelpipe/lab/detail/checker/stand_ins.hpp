#pragma once

#include <pelpipe/core/detail/mid_gray.hpp>
#include <pelpipe/core/subband_plane.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

/// The simplest links that make a whole pipeline of a lone one.
namespace pelpipe::detail::checker {

/// A coder of any kind, which sends the bytes of each row as they are.
template <plane_kind Kind>
struct verbatim {
    using input = Kind;

    static void encode(typename Kind::view plane, bit_writer& out) {
        const auto rows = rows_of(plane);
        for (std::size_t y = 0; y < rows.height(); ++y) {
            const auto bytes = std::as_bytes(rows.row(y));
            for (std::size_t i = 0; i < bytes.size(); ++i) {
                const bool has_spare_bits =
                    std::derived_from<Kind, bit_plane> && i + 1 == bytes.size();
                out.put(std::to_integer<unsigned>(bytes[i]) &
                            (has_spare_bits ? last_byte_mask(rows.width()) : 0xFFU),
                        8);
            }
        }
    }

    static status decode(bit_reader& in, typename Kind::mutable_view plane) {
        const auto rows = rows_of(plane);
        for (std::size_t y = 0; y < rows.height(); ++y) {
            for (std::byte& byte : std::as_writable_bytes(rows.row(y))) {
                byte = static_cast<std::byte>(in.get(8));
                if constexpr (requires { plane.alphabet; }) {
                    if (std::to_integer<unsigned>(byte) >= plane.alphabet) {
                        return in.fault(errc::invalid_code, "a byte stands for no symbol", y);
                    }
                }
            }
        }
        return in.overrun() ? in.truncation() : status{};
    }

private:
    template <class View>
    static auto rows_of(View plane) noexcept {
        if constexpr (requires { plane.symbols; }) {
            return plane.symbols;
        } else if constexpr (requires { plane.lows; }) {
            return plane.picture;
        } else {
            return plane;
        }
    }
};

/// Hands on a gray picture, whose samples are all below `alphabet`, as symbols.
struct as_symbols {
    using input = sample_plane;
    using output = symbol_plane;

    /// No power of two, so that some words of a plain code stand for nothing.
    unsigned alphabet = 7;

    template <coder_of<output> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        next.encode(symbol_view{picture, alphabet}, out);
    }
    template <coder_of<output> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        return next.decode(in, mutable_symbol_view{picture, alphabet});
    }
};

/// Hands on a gray picture with lows that are mid-gray all over.
struct as_subband {
    using input = sample_plane;
    using output = subband_plane;

    template <coder_of<output> Next>
    static void encode(gray_view picture, bit_writer& out, const Next& next) {
        const gray_image lows{picture.size(), mid_gray};
        next.encode(subband_view{picture, lows}, out);
    }
    template <coder_of<output> Next>
    static status decode(bit_reader& in, mutable_gray_view picture, const Next& next) {
        const gray_image lows{picture.size(), mid_gray};
        return next.decode(in, mutable_subband_view{picture, lows});
    }
};

} // namespace pelpipe::detail::checker
