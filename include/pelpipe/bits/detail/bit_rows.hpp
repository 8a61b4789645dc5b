#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/detail/byte_pels.hpp>
#include <pelpipe/bits/packed_bits.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <span>
#include <vector>

/// Between iterators over bits and packed rows.
namespace pelpipe::detail {

/// libstdc++'s `std::vector<bool>` iterators show their words, which on a little-endian machine
/// are bytes in `lsb_first` order.
template <class Iterator>
concept vector_bool_iterator =
    (std::same_as<Iterator, std::vector<bool>::iterator> ||
     std::same_as<Iterator, std::vector<bool>::const_iterator>) &&
    std::endian::native == std::endian::little && requires(Iterator at) { at._M_p + at._M_offset; };

inline void pack_words(bit_iterator first, std::size_t count,
                       std::span<std::uint8_t> row) noexcept {
    const std::span<const std::uint8_t> bytes{first.byte(), packed_size(first.bit() + count)};
    for (std::size_t x = 0; x < count; x += word_bits) {
        store_word(row, x / 8,
                   load_bits(bytes, first.bit() + x, first.order()) & leading_mask(count - x));
    }
}

inline void pack_words(const bool* first, std::size_t count, std::span<std::uint8_t> row) noexcept {
    const std::span<const std::uint8_t> flags{reinterpret_cast<const std::uint8_t*>(first), count};
    // The product gathers the low bit of each of eight bytes in the top byte.
    constexpr word gather = 0x0102040810204080U;
    for (std::size_t x = 0; x < count; x += 8) {
        row[x / 8] = static_cast<std::uint8_t>((load_word(flags, x) * gather) >> 56);
    }
}

template <vector_bool_iterator Iterator>
void pack_words(Iterator first, std::size_t count, std::span<std::uint8_t> row) noexcept {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(first._M_p);
    pack_words(bit_iterator{bytes, first._M_offset, bit_order::lsb_first}, count, row);
}

template <std::contiguous_iterator Iterator>
    requires(sizeof(bool) == 1)
void pack_words(Iterator first, std::size_t count, std::span<std::uint8_t> row) noexcept {
    pack_words(count == 0 ? nullptr : static_cast<const bool*>(&*first), count, row);
}

/// An iterator whose bits `pack_row` moves many at a time.
template <class Iterator>
concept packed_bit_iterator = requires(Iterator first, std::span<std::uint8_t> row) {
    detail::pack_words(first, std::size_t{}, row);
};

/// Packs the next `width` bits into `row`, which has `packed_size(width)` bytes, and advances
/// `next`. Returns false if the range ends first.
template <std::input_iterator Iterator, std::sentinel_for<Iterator> Sentinel>
bool pack_row(Iterator& next, const Sentinel& last, std::size_t width,
              std::span<std::uint8_t> row) {
    if constexpr (packed_bit_iterator<Iterator> && std::sized_sentinel_for<Sentinel, Iterator>) {
        const auto count = static_cast<std::iter_difference_t<Iterator>>(width);
        if (last - next < count) {
            return false;
        }
        detail::pack_words(next, width, row);
        next += count;
    } else {
        unsigned byte = 0;
        for (std::size_t x = 0; x < width; ++x, ++next) {
            if (next == last) {
                return false;
            }
            byte = (byte << 1) | (*next ? 1U : 0U);
            row[x / 8] = static_cast<std::uint8_t>(byte << (7 - (x % 8)));
        }
    }
    return true;
}

/// An iterator that takes bits. `std::output_iterator` would leave out that of `std::vector<bool>`
/// before C++23.
template <class Iterator>
concept bit_output =
    std::input_or_output_iterator<Iterator> && requires(Iterator& at, bool bit) { *at = bit; };

/// Writes the first `width` bits of `row` through `next`, and advances it.
template <bit_output Iterator>
void unpack_bits(std::span<const std::uint8_t> row, std::size_t width, Iterator& next) {
    for (std::size_t x = 0; x < width; ++x, ++next) {
        *next = (row[x / 8] & (0x80U >> (x % 8))) != 0;
    }
}

template <bit_output Iterator>
    requires vector_bool_iterator<Iterator>
void unpack_bits(std::span<const std::uint8_t> row, std::size_t width, Iterator& next) noexcept {
    const std::span<std::uint8_t> bytes{reinterpret_cast<std::uint8_t*>(next._M_p),
                                        packed_size(next._M_offset + width)};
    overwrite_bits(
        bytes, next._M_offset, width, [=](std::size_t x) { return load_bits(row, x); },
        bit_order::lsb_first);
    next += static_cast<std::ptrdiff_t>(width);
}

template <bit_output Iterator>
    requires std::contiguous_iterator<Iterator> &&
             std::same_as<std::iter_reference_t<Iterator>, bool&> && (sizeof(bool) == 1)
void unpack_bits(std::span<const std::uint8_t> row, std::size_t width, Iterator& next) noexcept {
    const std::span<std::uint8_t> flags{reinterpret_cast<std::uint8_t*>(std::to_address(next)),
                                        width};
    for (std::size_t x = 0; x < width; x += 8) {
        store_word(flags, x, load_word(pels_of_byte[row[x / 8]].data()));
    }
    next += static_cast<std::iter_difference_t<Iterator>>(width);
}

} // namespace pelpipe::detail
