#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe {

/// Where a stored picture's first row, then its first column, belong. The numbers are those of
/// TIFF and Exif.
enum class orientation : std::uint8_t {
    top_left = 1,
    top_right,
    bottom_right,
    bottom_left,
    left_top,
    right_top,
    right_bottom,
    left_bottom,
};

/// The orientation that a file's field gives. A number that means nothing is `top_left`.
constexpr orientation to_orientation(unsigned field) noexcept {
    return field >= 1 && field <= 8 ? static_cast<orientation>(field) : orientation::top_left;
}

/// Whether the stored rows are the upright picture's columns.
constexpr bool is_transposed(orientation stored) noexcept {
    return stored >= orientation::left_top;
}

constexpr extent upright(extent size, orientation stored) noexcept {
    return is_transposed(stored) ? extent{size.height, size.width} : size;
}

namespace detail {

/// Where pel (x, y) of the stored picture lies in the upright one, whose size is `to`.
constexpr std::pair<std::size_t, std::size_t> upright_place(std::size_t x, std::size_t y, extent to,
                                                            orientation stored) noexcept {
    if (is_transposed(stored)) {
        std::swap(x, y);
    }
    // In each four, the first pel goes clockwise round the corners from the top left.
    const unsigned corner = (static_cast<unsigned>(stored) - 1) % 4;
    return {corner == 1 || corner == 2 ? to.width - 1 - x : x, corner >= 2 ? to.height - 1 - y : y};
}

} // namespace detail

/// The picture as it is meant to be seen.
inline bilevel_image upright(bilevel_view picture, orientation stored) {
    bilevel_image turned{upright(picture.size(), stored)};
    const mutable_bilevel_view to = turned;
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t i = 0; i < picture.row(y).size(); ++i) {
            for (unsigned black = picture.row(y)[i]; black != 0; black &= black - 1) {
                const std::size_t x = (8 * i) + 7 - static_cast<unsigned>(std::countr_zero(black));
                if (x < picture.width()) {
                    const auto [to_x, to_y] = detail::upright_place(x, y, to.size(), stored);
                    to.set(to_x, to_y, true);
                }
            }
        }
    }
    return turned;
}

inline gray_image upright(gray_view picture, orientation stored) {
    gray_image turned{upright(picture.size(), stored)};
    const mutable_gray_view to = turned;
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            const auto [to_x, to_y] = detail::upright_place(x, y, to.size(), stored);
            to(to_x, to_y) = picture(x, y);
        }
    }
    return turned;
}

} // namespace pelpipe
