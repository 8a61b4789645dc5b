#pragma once

#include <pelpipe/core/bilevel.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

namespace pelpipe {

/// How the pels of a row are stored, from left to right.
enum class pel_packing : std::uint8_t {
    msb_first,   ///< Eight a byte, from its most significant bit.
    lsb_first,   ///< Eight a byte, from its least significant bit.
    words_32,    ///< 32 a `std::uint32_t` of this machine, from its most significant bit.
    bytes_0_1,   ///< One a byte. A 1 is written as 1, and any byte but 0 is read as 1.
    bytes_0_255, ///< The same, but a 1 is written as 255.
};

struct pel_layout {
    pel_packing packing = pel_packing::msb_first;
    bool black_is_1 = true;
};

namespace detail {

constexpr bool byte_a_pel(pel_packing packing) noexcept {
    return packing == pel_packing::bytes_0_1 || packing == pel_packing::bytes_0_255;
}

/// The bytes that hold a row of `width` pels.
constexpr std::size_t row_size(pel_packing packing, std::size_t width) noexcept {
    if (packing == pel_packing::words_32) {
        return (packed_size(width) + 3) / 4 * 4;
    }
    return byte_a_pel(packing) ? width : packed_size(width);
}

/// Where a pel lies in its row.
struct pel_bits {
    std::size_t byte;
    std::uint8_t mask; ///< The bits of that byte that are the pel's.
    std::uint8_t one;  ///< What they are set to for a 1.
};

constexpr pel_bits locate_pel(pel_packing packing, std::size_t x) noexcept {
    if (byte_a_pel(packing)) {
        return {x, 0xFF, packing == pel_packing::bytes_0_1 ? std::uint8_t{1} : std::uint8_t{0xFF}};
    }
    const auto bit = static_cast<std::uint8_t>(
        packing == pel_packing::lsb_first ? 1U << (x % 8) : 0x80U >> (x % 8));
    const bool swapped =
        packing == pel_packing::words_32 && std::endian::native == std::endian::little;
    return {swapped ? (x / 8) ^ 3U : x / 8, bit, bit};
}

} // namespace detail

/// A two-level picture in someone else's memory, in the layout that it has there. Only the pels are
/// ever changed: neither the spare bits at the end of a row nor the padding after it.
template <class Byte>
    requires std::same_as<const Byte, const std::uint8_t>
class strided_view {
public:
    constexpr strided_view() noexcept = default;

    /// `top_row` is a pointer of any type and alignment. `stride` counts bytes from one row to the
    /// one below, and is negative for bottom-up storage.
    template <std::integral Stride>
    strided_view(std::conditional_t<std::is_const_v<Byte>, const void*, void*> top_row, extent size,
                 Stride stride, pel_layout layout) noexcept
        : data_(static_cast<Byte*>(top_row)), size_(size),
          stride_(static_cast<std::ptrdiff_t>(stride)), layout_(layout) {}

    template <std::same_as<std::uint8_t> Mutable>
        requires std::is_const_v<Byte>
    strided_view(strided_view<Mutable> other) noexcept
        : strided_view(other.data(), other.size(), other.stride(), other.layout()) {}

    [[nodiscard]] Byte* data() const noexcept { return data_; }
    [[nodiscard]] extent size() const noexcept { return size_; }
    [[nodiscard]] std::ptrdiff_t stride() const noexcept { return stride_; }
    [[nodiscard]] pel_layout layout() const noexcept { return layout_; }

    /// The bytes that hold the pels of a row.
    [[nodiscard]] std::span<Byte> row(std::size_t y) const noexcept {
        return {data_ + (stride_ * static_cast<std::ptrdiff_t>(y)),
                detail::row_size(layout_.packing, size_.width)};
    }

    /// Whether the pel is black.
    bool operator()(std::size_t x, std::size_t y) const noexcept {
        const detail::pel_bits at = detail::locate_pel(layout_.packing, x);
        return ((row(y)[at.byte] & at.mask) != 0) == layout_.black_is_1;
    }
    void set(std::size_t x, std::size_t y, bool black) const noexcept
        requires(!std::is_const_v<Byte>)
    {
        const detail::pel_bits at = detail::locate_pel(layout_.packing, x);
        Byte& byte = row(y)[at.byte];
        byte = static_cast<Byte>((byte & ~at.mask) | (black == layout_.black_is_1 ? at.one : 0));
    }

private:
    Byte* data_ = nullptr;
    extent size_;
    std::ptrdiff_t stride_ = 0;
    pel_layout layout_;
};

template <std::integral Stride>
strided_view(void*, extent, Stride, pel_layout) -> strided_view<std::uint8_t>;
template <std::integral Stride>
strided_view(const void*, extent, Stride, pel_layout) -> strided_view<const std::uint8_t>;

} // namespace pelpipe
