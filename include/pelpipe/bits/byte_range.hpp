#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span> // It needs the range concepts itself, and compiles far faster than <ranges>.
#include <vector>

namespace pelpipe {

namespace detail {

template <class Element>
concept byte_like = std::same_as<Element, char> || std::same_as<Element, unsigned char> ||
                    std::same_as<Element, signed char> || std::same_as<Element, std::byte>;

template <class Range>
concept range_of_bytes =
    std::ranges::input_range<Range> && byte_like<std::ranges::range_value_t<Range>>;

template <class Range>
concept contiguous_bytes = range_of_bytes<Range> && std::ranges::contiguous_range<Range> &&
                           std::ranges::sized_range<Range>;

template <class Range>
concept writable_bytes =
    range_of_bytes<Range> && std::ranges::output_range<Range, std::ranges::range_value_t<Range>>;

/// What a parameter of type `std::span<const std::uint8_t>` takes.
template <class Argument>
concept converts_to_span = std::convertible_to<Argument, std::span<const std::uint8_t>>;

} // namespace detail

/// Any range of `char`, `signed char`, `unsigned char` or `std::byte`, even one that can be read
/// only once; and whatever else converts to a span of bytes.
template <class Range>
concept byte_range = detail::range_of_bytes<Range> || detail::converts_to_span<Range>;

/// Any `byte_range` as an argument for a function that takes a span of bytes. It gives the bytes
/// where they lie, if they lie side by side.
template <byte_range Bytes>
    requires detail::converts_to_span<Bytes> || detail::contiguous_bytes<Bytes>
std::span<const std::uint8_t> gather_bytes(Bytes&& bytes) {
    if constexpr (detail::converts_to_span<Bytes>) {
        return static_cast<Bytes&&>(bytes);
    } else {
        return {reinterpret_cast<const std::uint8_t*>(std::ranges::data(bytes)),
                static_cast<std::size_t>(std::ranges::size(bytes))};
    }
}

/// Otherwise a copy, since decoders look ahead and go back.
template <byte_range Bytes>
std::vector<std::uint8_t> gather_bytes(Bytes&& bytes) {
    std::vector<std::uint8_t> copy;
    if constexpr (std::ranges::sized_range<Bytes>) {
        copy.reserve(static_cast<std::size_t>(std::ranges::size(bytes)));
    }
    for (const std::ranges::range_value_t<Bytes> byte : bytes) {
        copy.push_back(static_cast<std::uint8_t>(byte));
    }
    return copy;
}

namespace detail {

/// The bytes that a function with a span parameter needs a second overload for. The first stays,
/// since no template takes a braced argument such as `{pointer, size}`.
template <class Range>
concept other_byte_range = byte_range<Range> && !converts_to_span<Range>;

template <class Range>
concept range_of_non_bytes = std::ranges::input_range<Range> && !byte_range<Range>;

/// Never defined. It is the result of the overloads that catch a range of the wrong element, so
/// that the compiler's complaint opens with this name, at the caller's line.
template <class Element>
struct coded_data_must_be_char_unsigned_char_or_byte_not;

template <std::ranges::range Range>
using wrong_bytes =
    coded_data_must_be_char_unsigned_char_or_byte_not<std::ranges::range_value_t<Range>>;

} // namespace detail
} // namespace pelpipe
