#pragma once

#include <pelpipe/bits/detail/pel_iterator.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <concepts>

namespace pelpipe {

/// The pels of a `bilevel_view`, a `mutable_bilevel_view` or a `strided_view` as a random-access
/// range of `bool`: row after row, true for black, without the padding. It is writable if the view
/// is.
template <detail::pel_view View>
constexpr detail::pel_range<View> bits_of(const View& picture) noexcept {
    return detail::all_pels(picture);
}

// These are templates so that a braced argument still means a span of bytes.

template <std::same_as<bilevel_image> Image>
auto bits_of(const Image& picture) noexcept -> detail::pel_range<decltype(picture.view())> {
    return bits_of(picture.view());
}

template <std::same_as<bilevel_image> Image>
auto bits_of(Image& picture) noexcept -> detail::pel_range<decltype(picture.mutable_view())> {
    return bits_of(picture.mutable_view());
}

/// The bits point into `picture`.
template <std::same_as<bilevel_image> Image>
void bits_of(const Image&& picture) = delete;

} // namespace pelpipe
