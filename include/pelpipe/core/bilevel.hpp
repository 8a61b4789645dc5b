#pragma once

#include <pelpipe/core/extent.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

namespace pelpipe {

/// The bytes that hold `width` packed pels.
constexpr std::size_t packed_size(std::size_t width) noexcept {
    return (width / 8) + (width % 8 != 0 ? 1 : 0);
}

/// The bits of a packed row's last byte that are pels.
constexpr std::uint8_t last_byte_mask(std::size_t width) noexcept {
    return static_cast<std::uint8_t>(0xFF00U >> (((width + 7) % 8) + 1));
}

/// Packed rows in someone else's memory: the most significant bit first, and 1 for black.
/// The spare bits of a row's last byte are ignored when read, and written as zeros.
template <class Byte>
    requires std::same_as<const Byte, const std::uint8_t>
class basic_bilevel_view {
public:
    constexpr basic_bilevel_view() noexcept = default;

    /// `stride` counts bytes from one row to the next, and is negative for bottom-up storage.
    template <std::integral Stride>
    constexpr basic_bilevel_view(Byte* first_row, extent size, Stride stride) noexcept
        : data_(first_row), size_(size), stride_(static_cast<std::ptrdiff_t>(stride)) {}
    constexpr basic_bilevel_view(Byte* first_row, extent size) noexcept
        : basic_bilevel_view(first_row, size, packed_size(size.width)) {}

    template <std::same_as<std::uint8_t> Mutable>
        requires std::is_const_v<Byte>
    constexpr basic_bilevel_view(basic_bilevel_view<Mutable> other) noexcept
        : basic_bilevel_view(other.data(), other.size(), other.stride()) {}

    [[nodiscard]] constexpr Byte* data() const noexcept { return data_; }
    [[nodiscard]] constexpr extent size() const noexcept { return size_; }
    [[nodiscard]] constexpr std::size_t width() const noexcept { return size_.width; }
    [[nodiscard]] constexpr std::size_t height() const noexcept { return size_.height; }
    [[nodiscard]] constexpr std::ptrdiff_t stride() const noexcept { return stride_; }

    [[nodiscard]] constexpr std::span<Byte> row(std::size_t y) const noexcept {
        return {data_ + (static_cast<std::ptrdiff_t>(y) * stride_), packed_size(size_.width)};
    }
    /// The `count` rows from row `first` on.
    [[nodiscard]] constexpr basic_bilevel_view rows(std::size_t first,
                                                    std::size_t count) const noexcept {
        assert(detail::lies_within(size_, 0, first, {size_.width, count}) &&
               "the rows do not lie inside the view");
        return {row(first).data(), {size_.width, count}, stride_};
    }

    /// Whether the pel is black.
    constexpr bool operator()(std::size_t x, std::size_t y) const noexcept {
        return (row(y)[x / 8] & (0x80U >> (x % 8))) != 0;
    }
    constexpr void set(std::size_t x, std::size_t y, bool black) const noexcept
        requires(!std::is_const_v<Byte>)
    {
        const unsigned bit = 0x80U >> (x % 8);
        Byte& byte = row(y)[x / 8];
        byte = static_cast<Byte>(black ? byte | bit : byte & ~bit);
    }

private:
    Byte* data_ = nullptr;
    extent size_;
    std::ptrdiff_t stride_ = 0;
};

using bilevel_view = basic_bilevel_view<const std::uint8_t>;
using mutable_bilevel_view = basic_bilevel_view<std::uint8_t>;

/// Copies the pels of `from` into `to`, which has the same size.
inline void copy_pels(bilevel_view from, mutable_bilevel_view to) noexcept {
    // Each row of `from` is copied, as many bytes of it as a row of `to` has.
    assert((from.size().empty() || (from.height() <= to.height() && to.width() != 0 &&
                                    packed_size(to.width()) <= packed_size(from.width()))) &&
           "copy_pels is given views of different sizes");
    for (std::size_t y = 0; from.width() != 0 && y < from.height(); ++y) {
        const std::span<std::uint8_t> row = to.row(y);
        std::memcpy(row.data(), from.row(y).data(), row.size());
        row.back() &= last_byte_mask(from.width());
    }
}

/// Makes every pel black, or white.
inline void fill_pels(mutable_bilevel_view page, bool black) noexcept {
    const std::size_t bytes = packed_size(page.width());
    if (page.size().empty()) {
        return;
    }
    if (page.stride() == static_cast<std::ptrdiff_t>(bytes) && (!black || page.width() % 8 == 0)) {
        std::memset(page.data(), black ? 0xFF : 0, bytes * page.height());
        return;
    }
    for (std::size_t y = 0; y < page.height(); ++y) {
        std::memset(page.row(y).data(), black ? 0xFF : 0, bytes);
        page.row(y).back() &= last_byte_mask(page.width());
    }
}

/// Owns packed rows with no gap between them, as in a raw PBM file. It starts white.
class bilevel_image {
public:
    bilevel_image() = default;
    explicit bilevel_image(extent size)
        : size_(size), bytes_(detail::saturated_product(packed_size(size.width), size.height)) {}
    explicit bilevel_image(bilevel_view source) : bilevel_image(source.size()) {
        copy_pels(source, mutable_view());
    }

    [[nodiscard]] bilevel_view view() const noexcept { return {bytes_.data(), size_}; }
    [[nodiscard]] mutable_bilevel_view mutable_view() noexcept { return {bytes_.data(), size_}; }
    operator bilevel_view() const noexcept { return view(); }
    operator mutable_bilevel_view() & noexcept { return mutable_view(); }

    [[nodiscard]] extent size() const noexcept { return size_; }
    [[nodiscard]] std::size_t width() const noexcept { return size_.width; }
    [[nodiscard]] std::size_t height() const noexcept { return size_.height; }
    [[nodiscard]] std::ptrdiff_t stride() const noexcept { return view().stride(); }
    [[nodiscard]] const std::uint8_t* data() const noexcept { return bytes_.data(); }
    [[nodiscard]] std::uint8_t* data() noexcept { return bytes_.data(); }
    [[nodiscard]] std::span<const std::uint8_t> bytes() const noexcept {
        return {data(), bytes_.size()};
    }
    [[nodiscard]] std::span<std::uint8_t> bytes() noexcept { return {data(), bytes_.size()}; }

    [[nodiscard]] std::span<const std::uint8_t> row(std::size_t y) const noexcept {
        return view().row(y);
    }
    [[nodiscard]] std::span<std::uint8_t> row(std::size_t y) noexcept {
        return mutable_view().row(y);
    }
    bool operator()(std::size_t x, std::size_t y) const noexcept { return view()(x, y); }
    void set(std::size_t x, std::size_t y, bool black) noexcept { mutable_view().set(x, y, black); }

    /// Drops rows from the bottom, or adds white ones.
    void set_height(std::size_t rows) {
        bytes_.resize(detail::saturated_product(packed_size(size_.width), rows));
        size_.height = rows;
    }

    friend bool operator==(const bilevel_image&, const bilevel_image&) = default;

private:
    extent size_;
    std::vector<std::uint8_t> bytes_;
};

} // namespace pelpipe
