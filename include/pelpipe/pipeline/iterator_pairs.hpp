#pragma once

#include <pelpipe/pipeline/bare_bits.hpp>
#include <pelpipe/pipeline/decode_range.hpp>
#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/pipeline/measure_range.hpp>
#include <pelpipe/pipeline/strided.hpp>

#include <concepts>
#include <cstdint>
#include <iterator>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

/// Each function is the one of the same name, with `first, last` in the place of a range.
namespace pelpipe {

namespace detail {

template <class Last, class First>
concept end_of_bits =
    std::sentinel_for<Last, First> && bit_range<std::ranges::subrange<First, Last>>;

template <class Last, class First>
concept end_of_bytes =
    std::sentinel_for<Last, First> && byte_range<std::ranges::subrange<First, Last>>;

/// Takes the two iterators over, since one that passes only once may have no copy.
template <std::input_iterator First, std::sentinel_for<First> Last>
std::ranges::subrange<First, Last> between(First& first, Last& last) {
    return {std::move(first), std::move(last)};
}

} // namespace detail

// Pairs over bits.

template <bilevel_coder Pipeline, std::input_iterator First, detail::end_of_bits<First> Last>
result<std::vector<std::uint8_t>> encode(First first, Last last, extent size,
                                         const Pipeline& chain = {}) {
    return encode(detail::between(first, last), size, chain);
}

template <bilevel_coder Pipeline, std::input_iterator First, detail::end_of_bits<First> Last,
          byte_sink Sink>
status encode_to(First first, Last last, extent size, Sink& sink, const Pipeline& chain = {}) {
    return encode_to(detail::between(first, last), size, sink, chain);
}

template <bilevel_coder Coder, std::input_iterator First, detail::end_of_bits<First> Last>
result<std::vector<std::uint8_t>> encode_bits(First first, Last last, const Coder& chain = {}) {
    return encode_bits(detail::between(first, last), chain);
}

template <bilevel_coder Pipeline, std::input_iterator First, detail::end_of_bits<First> Last>
result<measurement> measure(First first, Last last, extent size, const Pipeline& chain = {}) {
    return measure(detail::between(first, last), size, chain);
}

template <bilevel_coder Pipeline, byte_range Coded = std::span<const std::uint8_t>,
          detail::bit_output First, detail::end_of_bits<First> Last>
status decode_into(Coded&& coded, First first, Last last, extent size, const Pipeline& chain = {}) {
    return decode_into(coded, detail::between(first, last), size, chain);
}

// Pairs over coded data.

template <picture_coder Pipeline, std::input_iterator First, detail::end_of_bytes<First> Last>
result<image_for<Pipeline>> decode(First first, Last last, extent size, const limits& allowed = {},
                                   const Pipeline& chain = {}) {
    return decode(detail::between(first, last), size, allowed, chain);
}

template <picture_coder... Named, std::input_iterator First, detail::end_of_bytes<First> Last,
          picture_coder Pipeline>
    requires(std::same_as<Named, Pipeline> && ...)
result<image_for<Pipeline>> decode(First first, Last last, extent size, const Pipeline& chain) {
    return decode(detail::between(first, last), size, chain);
}

template <bilevel_coder Pipeline, std::input_iterator First, detail::end_of_bytes<First> Last,
          std::same_as<std::uint8_t> Byte>
status decode_into(First first, Last last, strided_view<Byte> picture, const Pipeline& chain = {}) {
    return decode_into(detail::between(first, last), picture, chain);
}

template <picture_coder Pipeline, std::input_iterator First, detail::end_of_bytes<First> Last>
status decode_into(First first, Last last, mutable_view_for<Pipeline> picture,
                   const Pipeline& chain = {}) {
    return decode_into(detail::between(first, last), picture, chain);
}

template <bilevel_coder Pipeline, std::input_iterator First, detail::end_of_bytes<First> Last,
          writable_bits Bits>
status decode_into(First first, Last last, Bits&& bits, extent size, const Pipeline& chain = {}) {
    return decode_into(detail::between(first, last), bits, size, chain);
}

template <bilevel_coder Pipeline, std::input_iterator First, detail::end_of_bytes<First> Last,
          detail::bit_output Out>
status decode_to(First first, Last last, extent size, Out out, const limits& allowed = {},
                 const Pipeline& chain = {}) {
    return decode_to(detail::between(first, last), size, std::move(out), allowed, chain);
}

template <bilevel_coder... Named, std::input_iterator First, detail::end_of_bytes<First> Last,
          detail::bit_output Out, bilevel_coder Pipeline>
    requires(std::same_as<Named, Pipeline> && ...)
status decode_to(First first, Last last, extent size, Out out, const Pipeline& chain) {
    return decode_to(detail::between(first, last), size, std::move(out), chain);
}

template <bilevel_coder Coder, std::input_iterator First, detail::end_of_bytes<First> Last>
result<std::vector<bool>> decode_bits(First first, Last last, const limits& allowed = {},
                                      const Coder& chain = {}) {
    return decode_bits(detail::between(first, last), allowed, chain);
}

// Iterators over the wrong element are named in the compiler's error.

template <bilevel_coder Pipeline, std::input_iterator First, std::sentinel_for<First> Last>
    requires(!detail::end_of_bits<Last, First>)
detail::wrong_bits<std::ranges::subrange<First, Last>> encode(First, Last, extent,
                                                              const Pipeline& = {});
template <picture_coder Pipeline, std::input_iterator First, std::sentinel_for<First> Last>
    requires(!detail::end_of_bytes<Last, First>)
detail::wrong_bytes<std::ranges::subrange<First, Last>>
decode(First, Last, extent, const limits& = {}, const Pipeline& = {});

} // namespace pelpipe
