#pragma once

#include <pelpipe/bits/detail/bit_rows.hpp>
#include <pelpipe/bits/detail/pel_iterator.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <concepts>
#include <cstddef>
#include <ranges>
#include <type_traits>
#include <utility>

namespace pelpipe {

/// Any range of `bool`, even one that can be read only once.
template <class Range>
concept bit_range =
    std::ranges::input_range<Range> && std::same_as<std::ranges::range_value_t<Range>, bool>;

namespace detail {

/// `std::bitset`, or a class like it, which numbers its bits but has no iterators.
template <class Bits>
concept bitset_like = !std::ranges::range<Bits> && requires(Bits& bits, std::size_t i) {
    { bits.size() } -> std::convertible_to<std::size_t>;
    { bits.test(i) } -> std::same_as<bool>;
    { bits[i] } -> std::convertible_to<bool>;
};

/// A bitset as a picture of one row, with bit 0 on the left.
template <bitset_like Bits>
struct bitset_row {
    Bits* bits = nullptr;

    [[nodiscard]] extent size() const noexcept { return {bits == nullptr ? 0 : bits->size(), 1}; }
    bool operator()(std::size_t x, std::size_t /*y*/) const { return std::as_const(*bits)[x]; }
    void set(std::size_t x, std::size_t /*y*/, bool value) const
        requires(!std::is_const_v<Bits>)
    {
        (*bits)[x] = value;
    }
};

template <bit_range Bits>
std::ranges::ref_view<Bits> as_bit_range(Bits& bits) noexcept {
    return {bits};
}

template <bitset_like Bits>
pel_range<bitset_row<Bits>> as_bit_range(Bits& bits) noexcept {
    return all_pels(bitset_row<Bits>{&bits});
}

} // namespace detail

/// What the encoders take as bits: a `bit_range`, or a `std::bitset` from its bit 0 on.
template <class Bits>
concept readable_bits = bit_range<Bits> || detail::bitset_like<Bits>;

/// Those that a decoder can write to.
template <class Bits>
concept writable_bits = readable_bits<Bits> && requires(Bits& bits) {
    { detail::as_bit_range(bits).begin() } -> detail::bit_output;
};

namespace detail {

/// A picture class may be a range of something else too.
template <class Range>
concept range_of_non_bits = std::ranges::input_range<Range> && !bit_range<Range> &&
                            !std::convertible_to<Range, bilevel_view>;

/// Never defined, like `coded_data_must_be_char_unsigned_char_or_byte_not`.
template <class Element>
struct a_range_of_bits_must_hold_bool_not;

template <std::ranges::range Range>
using wrong_bits = a_range_of_bits_must_hold_bool_not<std::ranges::range_value_t<Range>>;

} // namespace detail
} // namespace pelpipe
