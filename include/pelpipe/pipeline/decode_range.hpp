#pragma once

#include <pelpipe/bits/bit_range.hpp>
#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/detail/by_rows.hpp>
#include <pelpipe/pipeline/encode_range.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <ranges>
#include <span>

namespace pelpipe {

namespace detail {

constexpr status check_length(std::uint64_t length, extent size) noexcept {
    if (length < size.area()) {
        return error{errc::buffer_too_small, "the range has fewer bits than the picture",
                     static_cast<std::size_t>(length / size.width)};
    }
    if (length > size.area()) {
        return error{errc::invalid_argument,
                     "the range has more bits than the picture; padded rows need a strided_view"};
    }
    return {};
}

/// The length of a range, or any number above `enough` if it is longer: it may have no end.
template <std::ranges::forward_range Range>
std::uint64_t length_up_to(Range& range, std::uint64_t enough) {
    if constexpr (std::ranges::sized_range<Range>) {
        return static_cast<std::uint64_t>(std::ranges::size(range));
    } else {
        std::uint64_t length = 0;
        const auto last = std::ranges::end(range);
        for (auto at = std::ranges::begin(range); at != last && length <= enough; ++at) {
            ++length;
        }
        return length;
    }
}

/// Decodes through an iterator that has room for every pel.
template <bit_output Out, bilevel_coder Pipeline>
status decode_through(std::span<const std::uint8_t> coded, extent size, Out& out,
                      const limits& allowed, const Pipeline& chain) {
    const auto unpack = [&](std::size_t /*y*/, std::span<const std::uint8_t> row) {
        unpack_bits(row, size.width, out);
        return status{};
    };
    return decode_rows(coded, size, unpack, allowed, chain);
}

/// A range that can be passed only once shows its length as it is written.
template <std::ranges::input_range Range, bilevel_coder Pipeline>
status decode_single_pass(std::span<const std::uint8_t> coded, Range& range, extent size,
                          const Pipeline& chain) {
    auto next = std::ranges::begin(range);
    const auto last = std::ranges::end(range);
    std::uint64_t length = 0;
    const auto unpack = [&](std::size_t /*y*/, std::span<const std::uint8_t> row) {
        for (const bool black : bits_of(row, 0, size.width)) {
            if (next == last) {
                return check_length(length, size);
            }
            *next = black;
            ++next;
            ++length;
        }
        return status{};
    };
    const status done = decode_rows(coded, size, unpack, limits::none(), chain);
    return done && next != last ? check_length(length + 1, size) : done;
}

/// Never defined, like `a_range_of_bits_must_hold_bool_not`.
template <class Bits>
struct the_bits_must_be_writable_not;

} // namespace detail

/// Decodes into a range of exactly `size.area()` bits, row after row, true for black. A coder that
/// can give rows never holds more than one, and has written those before any trouble in the data.
template <bilevel_coder Pipeline, byte_range Coded = std::span<const std::uint8_t>,
          writable_bits Bits>
status decode_into(Coded&& coded, Bits&& bits, extent size, const Pipeline& chain = {}) {
    if (const status fits = limits::none().check(size, 1); !fits) {
        return fits;
    }
    auto range = detail::as_bit_range(bits);
    if constexpr (std::ranges::forward_range<decltype(range)>) {
        const std::uint64_t length = detail::length_up_to(range, size.area());
        if (const status fits = detail::check_length(length, size); !fits) {
            return fits;
        }
        auto next = range.begin();
        return detail::decode_through(pelpipe::gather_bytes(coded), size, next, limits::none(),
                                      chain);
    } else {
        return detail::decode_single_pass(pelpipe::gather_bytes(coded), range, size, chain);
    }
}

/// The same through an output iterator, once `allowed` has passed the size.
template <bilevel_coder Pipeline, byte_range Coded = std::span<const std::uint8_t>,
          detail::bit_output Out>
status decode_to(Coded&& coded, extent size, Out out, const limits& allowed = {},
                 const Pipeline& chain = {}) {
    return detail::decode_through(pelpipe::gather_bytes(coded), size, out, allowed, chain);
}

/// The same within the default limits, for a pipeline with run-time values.
template <bilevel_coder... Named, byte_range Coded = std::span<const std::uint8_t>,
          detail::bit_output Out, bilevel_coder Pipeline>
    requires(std::same_as<Named, Pipeline> && ...)
status decode_to(Coded&& coded, extent size, Out out, const Pipeline& chain) {
    return detail::decode_through(pelpipe::gather_bytes(coded), size, out, limits{}, chain);
}

// A range of the wrong element, or a constant one, is named in the compiler's error.

template <bilevel_coder Pipeline, byte_range Coded, detail::range_of_non_bits Bits>
detail::wrong_bits<Bits> decode_into(Coded&&, Bits&&, extent, const Pipeline& = {});
template <bilevel_coder Pipeline, byte_range Coded, readable_bits Bits>
    requires(!writable_bits<Bits>)
detail::the_bits_must_be_writable_not<Bits> decode_into(Coded&&, Bits&&, extent,
                                                        const Pipeline& = {});
template <bilevel_coder Pipeline, detail::range_of_non_bytes Coded, class Bits>
detail::wrong_bytes<Coded> decode_into(Coded&&, Bits&&, extent, const Pipeline& = {});
template <bilevel_coder Pipeline, detail::range_of_non_bytes Coded, detail::bit_output Out>
detail::wrong_bytes<Coded> decode_to(Coded&&, extent, Out, const limits& = {},
                                     const Pipeline& = {});
template <bilevel_coder... Named, detail::range_of_non_bytes Coded, detail::bit_output Out,
          bilevel_coder Pipeline>
detail::wrong_bytes<Coded> decode_to(Coded&&, extent, Out, const Pipeline&);

} // namespace pelpipe
