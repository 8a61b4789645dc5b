#pragma once

#include <pelpipe/bits/neighbourhood.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>

namespace pelpipe::detail {

/// The columns that a template covers in one row.
struct template_row {
    int left;
    int right;
};

/// The pels of these rows, the present one first, each from right to left.
template <template_row... Rows>
inline constexpr auto template_pels = [] {
    std::array<pel_offset, static_cast<std::size_t>((0 + ... + (Rows.right - Rows.left + 1)))>
        pels{};
    std::size_t count = 0;
    int dy = 0;
    for (const template_row row : {Rows...}) {
        for (int dx = row.right; dx >= row.left; --dx) {
            pels[count++] = {dx, dy};
        }
        --dy;
    }
    return pels;
}();

/// The templates of T.88 figures 3 to 6, with the adaptive pels at their nominal places. In
/// template 0, the pels around the present one, `?`, are these bits of the context:
///
///             15 14 13 12 11          A4 is bit 15, and A3 is bit 11
///          10  9  8  7  6  5  4       A2 is bit 10, and A1 is bit 4
///        3  2  1  0  ?
///
/// `adaptive` lists the bits of A1 onwards. `typical` is the context in which typical prediction is
/// coded: the pels of figures 8 to 11, read as such bits.
struct generic_template_0 {
    static constexpr unsigned number = 0;
    static constexpr auto offsets =
        template_pels<template_row{-4, -1}, template_row{-3, 3}, template_row{-2, 2}>;
    static constexpr std::array<unsigned, 4> adaptive{4, 10, 11, 15};
    static constexpr std::size_t typical = 0x9B25;
};
struct generic_template_1 {
    static constexpr unsigned number = 1;
    static constexpr auto offsets =
        template_pels<template_row{-3, -1}, template_row{-2, 3}, template_row{-1, 2}>;
    static constexpr std::array<unsigned, 1> adaptive{3};
    static constexpr std::size_t typical = 0x0795;
};
struct generic_template_2 {
    static constexpr unsigned number = 2;
    static constexpr auto offsets =
        template_pels<template_row{-2, -1}, template_row{-2, 2}, template_row{-1, 1}>;
    static constexpr std::array<unsigned, 1> adaptive{2};
    static constexpr std::size_t typical = 0x00E5;
};
struct generic_template_3 {
    static constexpr unsigned number = 3;
    static constexpr auto offsets = template_pels<template_row{-4, -1}, template_row{-3, 2}>;
    static constexpr std::array<unsigned, 1> adaptive{4};
    static constexpr std::size_t typical = 0x0195;
};

inline constexpr std::size_t max_template_pels = generic_template_0::offsets.size();

using generic_templates =
    std::tuple<generic_template_0, generic_template_1, generic_template_2, generic_template_3>;

template <class Template>
concept generic_template = pel_neighbourhood<Template> && requires { Template::adaptive; };

/// Calls `use` with the template that has this number, from 0 to 3.
template <std::invocable<generic_template_0> Use>
auto with_template(unsigned number, Use use) {
    if (number < 2) {
        return number == 0 ? use(generic_template_0{}) : use(generic_template_1{});
    }
    return number == 2 ? use(generic_template_2{}) : use(generic_template_3{});
}

/// A1 to A4. Templates 1 to 3 have only the first.
using adaptive_pels = std::array<pel_offset, 4>;

template <generic_template Template>
inline constexpr adaptive_pels nominal_pels = [] {
    adaptive_pels pels{};
    for (std::size_t i = 0; i < Template::adaptive.size(); ++i) {
        pels[i] = Template::offsets[Template::adaptive[i]];
    }
    return pels;
}();

/// A template as it is used: the pel of each bit of the context, with the adaptive ones in place.
class placed_template {
public:
    template <generic_template Template>
    explicit placed_template(Template /*shape*/,
                             const adaptive_pels& places = nominal_pels<Template>) noexcept
        : typical(Template::typical), size_(Template::offsets.size()) {
        for (std::size_t bit = 0; bit < size_; ++bit) {
            offsets_[bit] = Template::offsets[bit];
        }
        for (std::size_t i = 0; i < Template::adaptive.size(); ++i) {
            offsets_[Template::adaptive[i]] = places[i];
        }
    }

    [[nodiscard]] std::span<pel_offset> offsets() noexcept { return {offsets_.data(), size_}; }
    [[nodiscard]] std::span<const pel_offset> offsets() const noexcept {
        return {offsets_.data(), size_};
    }
    [[nodiscard]] std::size_t contexts() const noexcept { return std::size_t{1} << size_; }

    std::size_t typical; ///< The context of typical prediction.

private:
    std::array<pel_offset, max_template_pels> offsets_{};
    std::size_t size_;
};

/// An offset is stored as two signed bytes (7.4.6.3).
inline constexpr int max_adaptive_offset = 128;

/// Whether an adaptive pel may lie there: T.88 figure 7.
constexpr bool in_adaptive_field(pel_offset at) noexcept {
    const int rightmost = at.dy == 0 ? -1 : max_adaptive_offset - 1;
    return at.dx >= -max_adaptive_offset && at.dx <= rightmost && at.dy >= -max_adaptive_offset &&
           at.dy <= 0;
}

} // namespace pelpipe::detail
