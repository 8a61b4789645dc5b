#pragma once

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode_range.hpp>

#include <cstddef>
#include <cstdint>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

namespace detail {

/// The count of bits is sent as its multiples of this, then the rest.
inline constexpr std::uint32_t longest_bare_row = 1U << 20;

/// One row, or for many bits, rows of whole bytes and equal length, so that a coder's memory for
/// a row stays small. The picture may end in a few zeros that are not part of the bits.
constexpr extent fold_bits(std::uint64_t count) noexcept {
    const std::uint64_t rows = (count / longest_bare_row) + 1;
    return {rows == 1 ? count : 8 * ((count / (8 * rows)) + 1), rows};
}

/// Packs a whole range into `bytes`, and returns its length.
template <bit_range Bits>
std::uint64_t pack_all(Bits& bits, std::vector<std::uint8_t>& bytes) {
    std::uint64_t count = 0;
    if constexpr (std::ranges::sized_range<Bits>) {
        const auto size = static_cast<std::size_t>(std::ranges::size(bits));
        bytes.resize(packed_size(size));
        auto next = std::ranges::begin(bits);
        pack_row(next, std::ranges::end(bits), size, bytes);
        count = size;
    } else {
        for (const bool bit : bits) {
            bytes.resize(static_cast<std::size_t>(count / 8) + 1);
            bytes.back() |= static_cast<std::uint8_t>(bit ? 0x80U >> (count % 8) : 0);
            ++count;
        }
    }
    return count;
}

} // namespace detail

/// Codes a range of bits that is no picture, of any length. The stream holds that length.
template <bilevel_coder Coder, readable_bits Bits>
result<std::vector<std::uint8_t>> encode_bits(Bits&& bits, const Coder& chain = {}) {
    std::vector<std::uint8_t> bytes;
    auto range = detail::as_bit_range(bits);
    const std::uint64_t count = detail::pack_all(range, bytes);
    const extent size = detail::fold_bits(count);
    bytes.resize(packed_size(size.width) * size.height);
    vector_sink sink;
    bit_writer out{sink};
    elias_gamma::put(out, static_cast<std::uint32_t>(count / detail::longest_bare_row));
    elias_gamma::put(out, static_cast<std::uint32_t>(count % detail::longest_bare_row));
    if (const status done = detail::write_picture(bilevel_view{bytes.data(), size}, out, chain);
        !done) {
        return done.error();
    }
    return std::move(sink.bytes);
}

/// Gives back the bits of `encode_bits`, if packed they fit `allowed.max_page_bytes`.
template <bilevel_coder Coder>
result<std::vector<bool>> decode_bits(std::span<const std::uint8_t> coded,
                                      const limits& allowed = {}, const Coder& chain = {}) {
    bit_reader in{coded};
    const std::uint64_t multiples = elias_gamma::get(in);
    const std::uint32_t rest = elias_gamma::get(in);
    if (multiples == no_value || rest >= detail::longest_bare_row || in.overrun()) {
        return in.fault(errc::bad_header, "the count of bits is malformed");
    }
    const std::uint64_t count = (multiples * detail::longest_bare_row) + rest;
    const extent size = detail::fold_bits(count);
    std::vector<bool> bits;
    if ((count + 7) / 8 > allowed.max_page_bytes || count > bits.max_size() ||
        !limits::none().check(size, 1)) {
        return error{errc::limit_exceeded, "there are more bits than the limit (max_page_bytes)"};
    }
    bilevel_image picture{size};
    const status done = count == 0 ? status{} : chain.decode(in, picture.mutable_view());
    if (!done || in.overrun()) {
        return done ? in.truncation() : done.error();
    }
    bits.resize(static_cast<std::size_t>(count));
    auto next = bits.begin();
    detail::unpack_bits(picture.bytes(), bits.size(), next);
    return bits;
}

/// The same for any other `byte_range`.
template <bilevel_coder Coder, detail::other_byte_range Coded>
result<std::vector<bool>> decode_bits(Coded&& coded, const limits& allowed = {},
                                      const Coder& chain = {}) {
    return decode_bits(pelpipe::gather_bytes(coded), allowed, chain);
}

// A range of the wrong element is named in the compiler's error.

template <bilevel_coder Coder, detail::range_of_non_bits Bits>
detail::wrong_bits<Bits> encode_bits(Bits&&, const Coder& = {});
template <bilevel_coder Coder, detail::range_of_non_bytes Coded>
detail::wrong_bytes<Coded> decode_bits(Coded&&, const limits& = {}, const Coder& = {});

} // namespace pelpipe
