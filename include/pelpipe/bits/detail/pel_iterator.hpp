#pragma once

#include <pelpipe/core/extent.hpp>

#include <compare>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <ranges>
#include <type_traits>

namespace pelpipe::detail {

/// A view of two-level pels in any layout. An owner is none, since each iterator holds a copy.
template <class View>
concept pel_view = std::semiregular<View> && std::is_trivially_copyable_v<View> &&
                   requires(const View& view, std::size_t x) {
                       { view.size() } -> std::same_as<extent>;
                       { view(x, x) } -> std::same_as<bool>;
                   };

template <class View>
concept writable_pel_view =
    pel_view<View> && requires(const View& view, std::size_t x) { view.set(x, x, true); };

/// Stands for one pel, as `std::vector<bool>::reference` does for one bit.
template <writable_pel_view View>
class pel_reference {
public:
    constexpr pel_reference(const View& view, std::size_t x, std::size_t y) noexcept
        : view_(view), x_(x), y_(y) {}
    constexpr pel_reference(const pel_reference&) noexcept = default;
    ~pel_reference() = default;

    constexpr operator bool() const noexcept { return view_(x_, y_); }
    constexpr const pel_reference& operator=(bool black) const noexcept {
        view_.set(x_, y_, black);
        return *this;
    }
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it copies the pel, not the reference.
    constexpr const pel_reference& operator=(const pel_reference& other) const noexcept {
        return *this = static_cast<bool>(other);
    }
    friend constexpr void swap(pel_reference a, pel_reference b) noexcept {
        const bool black = a;
        a = b;
        b = black;
    }

private:
    View view_;
    std::size_t x_;
    std::size_t y_;
};

/// Visits the pels of a view row after row, and passes over the padding between the rows.
template <pel_view View>
class pel_iterator {
public:
    using value_type = bool;
    using difference_type = std::ptrdiff_t;
    using iterator_concept = std::random_access_iterator_tag;
    using iterator_category = std::input_iterator_tag;

    constexpr pel_iterator() noexcept = default;
    /// At the start of row `y`.
    constexpr pel_iterator(const View& view, std::size_t y) noexcept
        : view_(view), y_(static_cast<difference_type>(y)) {}

    constexpr auto operator*() const noexcept {
        const auto x = static_cast<std::size_t>(x_);
        const auto y = static_cast<std::size_t>(y_);
        if constexpr (writable_pel_view<View>) {
            return pel_reference<View>{view_, x, y};
        } else {
            return view_(x, y);
        }
    }
    constexpr auto operator[](difference_type n) const noexcept { return *(*this + n); }

    constexpr pel_iterator& operator+=(difference_type n) noexcept {
        x_ += n;
        // Most steps stay within the row, and need no division.
        if (n != 0 && (x_ < 0 || x_ >= width())) {
            const difference_type index = this->index();
            x_ = index % width();
            y_ = index / width();
        }
        return *this;
    }
    constexpr pel_iterator& operator-=(difference_type n) noexcept { return *this += -n; }
    constexpr pel_iterator& operator++() noexcept { return *this += 1; }
    constexpr pel_iterator& operator--() noexcept { return *this += -1; }
    constexpr pel_iterator operator++(int) noexcept { return ++*this - 1; }
    constexpr pel_iterator operator--(int) noexcept { return --*this + 1; }

    constexpr pel_iterator operator+(difference_type n) const noexcept {
        return pel_iterator{*this} += n;
    }
    constexpr pel_iterator operator-(difference_type n) const noexcept { return *this + -n; }
    friend constexpr pel_iterator operator+(difference_type n, const pel_iterator& at) noexcept {
        return at + n;
    }
    constexpr difference_type operator-(const pel_iterator& other) const noexcept {
        return index() - other.index();
    }
    constexpr bool operator==(const pel_iterator& other) const noexcept {
        return index() == other.index();
    }
    constexpr std::strong_ordering operator<=>(const pel_iterator& other) const noexcept {
        return index() <=> other.index();
    }

private:
    [[nodiscard]] constexpr difference_type width() const noexcept {
        return static_cast<difference_type>(view_.size().width);
    }
    [[nodiscard]] constexpr difference_type index() const noexcept { return (y_ * width()) + x_; }

    View view_{};
    difference_type x_ = 0;
    difference_type y_ = 0;
};

template <pel_view View>
using pel_range = std::ranges::subrange<pel_iterator<View>>;

template <pel_view View>
constexpr pel_range<View> all_pels(const View& view) noexcept {
    return {pel_iterator<View>{view, 0}, pel_iterator<View>{view, view.size().height}};
}

} // namespace pelpipe::detail
