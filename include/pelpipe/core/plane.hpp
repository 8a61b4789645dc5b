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

/// What a plane can hold: a plain value, possibly const.
template <class T>
concept plane_element = std::is_trivially_copyable_v<T>;

/// Rows of one `T` a pel, in someone else's memory. Constness is that of `T`, as with `std::span`.
template <plane_element T>
class plane_view {
public:
    constexpr plane_view() noexcept = default;

    /// `stride` counts elements from one row to the next, and is negative for bottom-up storage.
    template <std::integral Stride>
    constexpr plane_view(T* first_row, extent size, Stride stride) noexcept
        : data_(first_row), size_(size), stride_(static_cast<std::ptrdiff_t>(stride)) {}
    constexpr plane_view(T* first_row, extent size) noexcept
        : plane_view(first_row, size, size.width) {}

    template <plane_element Mutable>
        requires std::same_as<const Mutable, T>
    constexpr plane_view(plane_view<Mutable> other) noexcept
        : plane_view(other.data(), other.size(), other.stride()) {}

    [[nodiscard]] constexpr T* data() const noexcept { return data_; }
    [[nodiscard]] constexpr extent size() const noexcept { return size_; }
    [[nodiscard]] constexpr std::size_t width() const noexcept { return size_.width; }
    [[nodiscard]] constexpr std::size_t height() const noexcept { return size_.height; }
    [[nodiscard]] constexpr std::ptrdiff_t stride() const noexcept { return stride_; }

    [[nodiscard]] constexpr std::span<T> row(std::size_t y) const noexcept {
        return {data_ + (static_cast<std::ptrdiff_t>(y) * stride_), size_.width};
    }
    constexpr T& operator()(std::size_t x, std::size_t y) const noexcept { return row(y)[x]; }

    /// The part of size `size` whose top left pel is (x, y). It must lie inside this view.
    [[nodiscard]] constexpr plane_view crop(std::size_t x, std::size_t y,
                                            extent size) const noexcept {
        assert(detail::lies_within(size_, x, y, size) && "the crop does not lie inside the view");
        return {row(y).data() + x, size, stride_};
    }

private:
    T* data_ = nullptr;
    extent size_;
    std::ptrdiff_t stride_ = 0;
};

/// Owns rows of one `T` a pel, with no gap between rows.
template <plane_element T>
class plane {
public:
    plane() = default;
    explicit plane(extent size, T fill = {})
        : size_(size), pels_(detail::saturated_product(size.width, size.height), fill) {}
    explicit plane(plane_view<const T> source) : plane(source.size()) {
        for (std::size_t y = 0; !size_.empty() && y < height(); ++y) {
            std::memcpy(row(y).data(), source.row(y).data(), width() * sizeof(T));
        }
    }

    [[nodiscard]] plane_view<const T> view() const noexcept { return {pels_.data(), size_}; }
    [[nodiscard]] plane_view<T> mutable_view() noexcept { return {pels_.data(), size_}; }
    operator plane_view<const T>() const noexcept { return view(); }
    operator plane_view<T>() & noexcept { return mutable_view(); }

    [[nodiscard]] extent size() const noexcept { return size_; }
    [[nodiscard]] std::size_t width() const noexcept { return size_.width; }
    [[nodiscard]] std::size_t height() const noexcept { return size_.height; }
    [[nodiscard]] std::ptrdiff_t stride() const noexcept { return view().stride(); }
    [[nodiscard]] const T* data() const noexcept { return pels_.data(); }
    [[nodiscard]] T* data() noexcept { return pels_.data(); }
    [[nodiscard]] std::span<const T> pels() const noexcept { return {data(), pels_.size()}; }
    [[nodiscard]] std::span<T> pels() noexcept { return {data(), pels_.size()}; }

    [[nodiscard]] std::span<const T> row(std::size_t y) const noexcept { return view().row(y); }
    [[nodiscard]] std::span<T> row(std::size_t y) noexcept { return mutable_view().row(y); }
    const T& operator()(std::size_t x, std::size_t y) const noexcept { return row(y)[x]; }
    T& operator()(std::size_t x, std::size_t y) noexcept { return row(y)[x]; }

    friend bool operator==(const plane&, const plane&) = default;

private:
    extent size_;
    std::vector<T> pels_;
};

/// Eight bits a pel: 0 is black, 255 white.
using gray_view = plane_view<const std::uint8_t>;
using mutable_gray_view = plane_view<std::uint8_t>;
using gray_image = plane<std::uint8_t>;

} // namespace pelpipe
