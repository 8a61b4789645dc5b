#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <concepts>
#include <cstdint>

namespace pelpipe {

/// What one stage hands to the next. A kind that derives from another fits wherever that one does.
template <class Kind>
concept plane_kind = requires {
    typename Kind::view;
    typename Kind::mutable_view;
};

/// A kind that a whole pipeline can take: a picture that the library can allocate. An `image` is
/// made from an `extent`, and has `view()` and `mutable_view()`; a view has `size()` and
/// `height()`. `measure` uses the kind's `static double psnr(view, view)` if it has one, which a
/// `plane` of integers or of bytes does not need.
template <class Kind>
concept picture_kind = plane_kind<Kind> && requires {
    typename Kind::image;
    { Kind::bits_per_pel } -> std::convertible_to<unsigned>;
};

/// One bit a pel.
struct bit_plane {
    using view = bilevel_view;
    using mutable_view = mutable_bilevel_view;
    using image = bilevel_image;
    static constexpr unsigned bits_per_pel = 1;
};

/// One 8-bit brightness a pel.
struct sample_plane {
    using view = gray_view;
    using mutable_view = mutable_gray_view;
    using image = gray_image;
    static constexpr unsigned bits_per_pel = 8;
};

/// A view of symbols, each less than `alphabet`, which is at most 256. When decoding, the stage
/// that asks for symbols states the alphabet, and the stage that supplies them keeps within it.
template <plane_element T>
struct basic_symbol_view {
    plane_view<T> symbols;
    unsigned alphabet = 256;
};

using symbol_view = basic_symbol_view<const std::uint8_t>;
using mutable_symbol_view = basic_symbol_view<std::uint8_t>;

/// One symbol a pel, such as the number of a quantizer's level.
struct symbol_plane {
    using view = symbol_view;
    using mutable_view = mutable_symbol_view;
};

} // namespace pelpipe
