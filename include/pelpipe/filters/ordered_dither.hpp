#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/core/plane.hpp>

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

/// Eight pels, black where a byte of `samples` is less than the same byte of `whites`.
constexpr std::uint8_t darker_than(word samples, word whites) noexcept {
    constexpr word tops = 0x8080808080808080U;
    // A product with this has the top bits of eight bytes in its top byte.
    constexpr word gather_tops = 0x0002040810204081U;
    // A byte's top bit survives where the sample's low seven bits are no less than the other's.
    const word low_bits_reach = (samples | tops) - (whites & ~tops);
    const word less = (~samples & whites) | ~((samples ^ whites) | low_bits_reach);
    return static_cast<std::uint8_t>(((less & tops) * gather_tops) >> 56);
}

/// `whites` holds the darkest sample that turns white, for a tile whose width is a multiple of 8.
inline bilevel_image compare_with_tile(gray_view picture, gray_view whites) {
    bilevel_image page{picture.size()};
    for (std::size_t y = 0; picture.width() != 0 && y < picture.height(); ++y) {
        const std::span<const std::uint8_t> samples = picture.row(y);
        const std::span<const std::uint8_t> tile = whites.row(y % whites.height());
        const std::span<std::uint8_t> row = page.row(y);
        for (std::size_t i = 0, x = 0; i < row.size(); ++i, x = x + 8 == tile.size() ? 0 : x + 8) {
            row[i] = darker_than(load_word(samples, 8 * i), load_word(&tile[x]));
        }
        row.back() &= last_byte_mask(picture.width());
    }
    return page;
}

/// The tile for `compare_with_tile`: eight copies of the matrix side by side.
inline gray_image darkest_whites(extent size, std::span<const std::uint16_t> levels) {
    std::uint32_t count = 1;
    for (const std::uint32_t level : levels) {
        count = level < count ? count : level + 1;
    }
    gray_image whites{extent{8 * size.width, size.height}};
    for (std::size_t y = 0; y < whites.height(); ++y) {
        for (std::size_t x = 0; x < whites.width(); ++x) {
            const std::uint32_t level = levels[(y * size.width) + (x % size.width)];
            const std::uint32_t threshold = ((256 * level) + 128) / count;
            whites(x, y) = static_cast<std::uint8_t>(threshold < 255 ? threshold + 1 : 255);
        }
    }
    return whites;
}

} // namespace detail

/// Ordered dither. With levels 0 to n - 1 in the matrix, a pel of level m is white where its sample
/// is above (256 m + 128) / n. A sample of 0 is always black, and one of 255 always white.
template <threshold_matrix Matrix = dither_matrix<4>>
bilevel_image ordered_dither(gray_view picture, const Matrix& matrix = bayer<4>) {
    assert((!matrix.size().empty() || picture.size().empty()) &&
           matrix.levels().size() >= matrix.size().area() &&
           "a threshold_matrix must have at least one cell, and a level for each");
    return detail::compare_with_tile(picture,
                                     detail::darkest_whites(matrix.size(), matrix.levels()));
}

/// Plain thresholding: black where the sample is less than `threshold`.
inline bilevel_image binarize(gray_view picture, std::uint8_t threshold = 128) {
    return detail::compare_with_tile(picture, gray_image{extent{8, 1}, threshold});
}

} // namespace pelpipe
