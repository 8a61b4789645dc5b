#pragma once

#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/detail/temporary.hpp>

#include <compare>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <ranges>
#include <span>

namespace pelpipe {

/// A random-access iterator over bits packed in bytes.
class bit_iterator {
public:
    using value_type = bool;
    using difference_type = std::ptrdiff_t;
    using iterator_concept = std::random_access_iterator_tag;
    using iterator_category = std::input_iterator_tag;

    constexpr bit_iterator() noexcept = default;
    /// Bit `offset` of `bytes`, counted in `order`.
    constexpr bit_iterator(const std::uint8_t* bytes, std::size_t offset,
                           bit_order order = bit_order::msb_first) noexcept
        : byte_(bytes + (offset / 8)), bit_(static_cast<unsigned>(offset % 8)), order_(order) {}

    [[nodiscard]] constexpr const std::uint8_t* byte() const noexcept { return byte_; }
    [[nodiscard]] constexpr unsigned bit() const noexcept { return bit_; }
    [[nodiscard]] constexpr bit_order order() const noexcept { return order_; }

    constexpr bool operator*() const noexcept {
        return (*byte_ & (order_ == bit_order::msb_first ? 0x80U >> bit_ : 1U << bit_)) != 0;
    }
    constexpr bool operator[](difference_type n) const noexcept { return *(*this + n); }

    constexpr bit_iterator& operator+=(difference_type n) noexcept {
        n += static_cast<difference_type>(bit_);
        byte_ += n >> 3;
        bit_ = static_cast<unsigned>(n & 7);
        return *this;
    }
    constexpr bit_iterator& operator-=(difference_type n) noexcept { return *this += -n; }
    constexpr bit_iterator& operator++() noexcept { return *this += 1; }
    constexpr bit_iterator& operator--() noexcept { return *this -= 1; }
    constexpr bit_iterator operator++(int) noexcept { return (*this += 1) - 1; }
    constexpr bit_iterator operator--(int) noexcept { return (*this -= 1) + 1; }

    friend constexpr bit_iterator operator+(bit_iterator at, difference_type n) noexcept {
        return at += n;
    }
    friend constexpr bit_iterator operator+(difference_type n, bit_iterator at) noexcept {
        return at += n;
    }
    friend constexpr bit_iterator operator-(bit_iterator at, difference_type n) noexcept {
        return at -= n;
    }
    friend constexpr difference_type operator-(bit_iterator a, bit_iterator b) noexcept {
        return (8 * (a.byte_ - b.byte_)) + static_cast<difference_type>(a.bit_) -
               static_cast<difference_type>(b.bit_);
    }
    friend constexpr bool operator==(bit_iterator a, bit_iterator b) noexcept { return a - b == 0; }
    friend constexpr std::strong_ordering operator<=>(bit_iterator a, bit_iterator b) noexcept {
        return a - b <=> 0;
    }

private:
    const std::uint8_t* byte_ = nullptr;
    unsigned bit_ = 0;
    bit_order order_ = bit_order::msb_first;
};

/// A range of bits packed in bytes, in either order and from any bit.
using packed_bits = std::ranges::subrange<bit_iterator>;

/// Every bit of `bytes`.
constexpr packed_bits bits_of(std::span<const std::uint8_t> bytes,
                              bit_order order = bit_order::msb_first) noexcept {
    return {bit_iterator{bytes.data(), 0, order},
            bit_iterator{bytes.data() + bytes.size(), 0, order}};
}

/// `count` bits of `bytes` from bit `offset` on, or as many as there are.
constexpr packed_bits bits_of(std::span<const std::uint8_t> bytes, std::size_t offset,
                              std::size_t count, bit_order order = bit_order::msb_first) noexcept {
    const packed_bits all = bits_of(bytes, order);
    const std::size_t first = offset < all.size() ? offset : all.size();
    const std::size_t last = count < all.size() - first ? first + count : all.size();
    return {bit_iterator{bytes.data(), first, order}, bit_iterator{bytes.data(), last, order}};
}

/// The same two for `char` or `std::byte`.
template <detail::other_byte_range Bytes>
    requires detail::contiguous_bytes<Bytes> && std::ranges::borrowed_range<Bytes>
packed_bits bits_of(Bytes&& bytes, bit_order order = bit_order::msb_first) noexcept {
    return bits_of(pelpipe::gather_bytes(bytes), order);
}
template <detail::other_byte_range Bytes>
    requires detail::contiguous_bytes<Bytes> && std::ranges::borrowed_range<Bytes>
packed_bits bits_of(Bytes&& bytes, std::size_t offset, std::size_t count,
                    bit_order order = bit_order::msb_first) noexcept {
    return bits_of(pelpipe::gather_bytes(bytes), offset, count, order);
}

/// The bits point into `bytes`.
template <detail::temporary_owner_of<std::uint8_t> Bytes>
void bits_of(Bytes&& bytes, bit_order order = bit_order::msb_first) = delete;
template <detail::temporary_owner_of<std::uint8_t> Bytes>
void bits_of(Bytes&& bytes, std::size_t offset, std::size_t count,
             bit_order order = bit_order::msb_first) = delete;

} // namespace pelpipe
