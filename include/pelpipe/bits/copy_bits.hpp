#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// The 64 bits of `row` from bit `first` on. Bits past the row's end read as zeros.
inline word load_bits(std::span<const std::uint8_t> row, std::size_t first,
                      bit_order order = bit_order::msb_first) noexcept {
    word high = load_word(row, first / 8);
    word low = (first / 8) + 8 < row.size() ? row[(first / 8) + 8] : 0U;
    if (order == bit_order::lsb_first) {
        high = detail::reverse_bits_in_bytes(high);
        low = detail::reverse_bits_in_bytes(low);
    }
    return (high << (first % 8)) | (low >> (8 - (first % 8)));
}

namespace detail {

/// Replaces `count` bits of `row` from bit `first` on. `source(i)` gives them from the i-th on.
template <std::invocable<std::size_t> Source>
void overwrite_bits(std::span<std::uint8_t> row, std::size_t first, std::size_t count,
                    Source source, bit_order order = bit_order::msb_first) noexcept {
    const auto in_order = [=](word w) {
        return order == bit_order::lsb_first ? reverse_bits_in_bytes(w) : w;
    };
    for (std::size_t done = 0; done < count;) {
        const std::size_t byte = (first + done) / 8;
        const std::size_t lead = (first + done) % 8;
        const word mask = in_order(leading_mask(count - done) >> lead);
        const word bits = in_order(source(done) >> lead);
        store_word(row, byte, (load_word(row, byte) & ~mask) | (bits & mask));
        done += word_bits - lead;
    }
}

} // namespace detail

/// Copies `count` bits that start at bit `from_bit` of `from` over those at bit `to_bit` of `to`.
/// The other bits of `to` stay as they are.
inline void copy_bits(std::span<const std::uint8_t> from, std::size_t from_bit, std::size_t count,
                      std::span<std::uint8_t> to, std::size_t to_bit) noexcept {
    detail::overwrite_bits(to, to_bit, count,
                           [=](std::size_t done) { return load_bits(from, from_bit + done); });
}

/// Sets `count` bits of `row` from bit `first` on to `value`.
inline void fill_bits(std::span<std::uint8_t> row, std::size_t first, std::size_t count,
                      bool value) noexcept {
    detail::overwrite_bits(row, first, count,
                           [=](std::size_t /*done*/) { return value ? ~word{0} : 0; });
}

/// Swaps black and white in a packed row of `width` pels, and leaves its spare bits zero.
inline void invert_row(std::span<std::uint8_t> row, std::size_t width) noexcept {
    for (std::size_t x = 0; x < width; x += word_bits) {
        store_word(row.first(packed_size(width)), x / 8,
                   ~load_word(row, x / 8) & leading_mask(width - x));
    }
}

} // namespace pelpipe
