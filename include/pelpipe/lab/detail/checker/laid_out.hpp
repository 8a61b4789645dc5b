#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace pelpipe::detail::checker {

/// How the rows of a picture lie in memory.
struct row_layout {
    const char* name;
    std::size_t gap; ///< Elements between one row and the next.
    bool bottom_up;
};

inline constexpr row_layout tight_rows{"rows with no gap", 0, false};
inline constexpr row_layout padded_rows{"padded rows", 5, false};
inline constexpr row_layout bottom_up_rows{"rows stored bottom-up", 2, true};

/// A `bilevel_image` or a `plane` in a given layout, amid bytes that all hold `fill`. They reach
/// more than a whole picture each way, so code that ignores the stride stays within them.
template <class Image>
class laid_out {
    using mutable_view = decltype(std::declval<Image&>().mutable_view());
    using element = std::remove_pointer_t<decltype(std::declval<Image&>().data())>;

public:
    laid_out(extent size, row_layout layout, std::uint8_t fill) : fill_(fill) {
        const std::size_t stride =
            static_cast<std::size_t>(mutable_view{nullptr, size}.stride()) + layout.gap;
        // Room for a byte a pel, and for a few rows or words too many.
        const std::size_t margin = ((size.width + layout.gap) * (size.height + 8)) + 64;
        memory_.resize((2 * margin) + (stride * size.height));
        std::ranges::fill(bytes(), std::byte{fill});
        const auto step = static_cast<std::ptrdiff_t>(stride);
        view_ = layout.bottom_up
                    ? mutable_view{&memory_[margin + (stride * (size.height - 1))], size, -step}
                    : mutable_view{&memory_[margin], size, step};
    }

    /// The spare bits of two-level rows hold `fill` too.
    laid_out(const Image& picture, row_layout layout, std::uint8_t fill)
        : laid_out(picture.size(), layout, fill) {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            std::ranges::copy(picture.row(y), view_.row(y).begin());
            if constexpr (std::is_same_v<Image, bilevel_image>) {
                view_.row(y).back() |=
                    static_cast<std::uint8_t>(fill & ~last_byte_mask(picture.width()));
            }
        }
    }

    laid_out(const laid_out&) = delete;
    laid_out& operator=(const laid_out&) = delete;
    ~laid_out() = default;

    [[nodiscard]] mutable_view view() const noexcept { return view_; }
    [[nodiscard]] Image picture() const { return Image{view_}; }

    /// Whether every byte outside the rows still holds `fill`.
    [[nodiscard]] bool clean_outside() {
        std::ptrdiff_t changed = count_changed(bytes());
        for (std::size_t y = 0; y < view_.height(); ++y) {
            changed -= count_changed(std::as_bytes(view_.row(y)));
        }
        return changed == 0;
    }

private:
    std::span<std::byte> bytes() noexcept { return std::as_writable_bytes(std::span{memory_}); }

    [[nodiscard]] std::ptrdiff_t count_changed(std::span<const std::byte> some) const noexcept {
        return std::ssize(some) -
               std::count(some.data(), some.data() + some.size(), std::byte{fill_});
    }

    std::vector<element> memory_;
    mutable_view view_;
    std::uint8_t fill_;
};

/// Equality for pels of any type.
template <class Image>
bool same_pels(const Image& a, const Image& b) noexcept {
    return std::memcmp(a.data(), b.data(), a.row(0).size_bytes() * a.height()) == 0;
}

} // namespace pelpipe::detail::checker
