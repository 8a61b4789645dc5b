#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/filters/ordered_dither.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

/// From a halftone back to gray.
namespace pelpipe::detail {

inline void bits_to_samples(bilevel_view bits, mutable_gray_view picture) noexcept {
    for (std::size_t y = 0; y < bits.height(); ++y) {
        for (std::size_t x = 0; x < bits.width(); ++x) {
            picture(x, y) = bits(x, y) ? 0 : 255;
        }
    }
}

/// Gives each pel the mean of a box around it. A box with an even side has no middle, and lies half
/// a pel up and to the left, or if `lean_back` is false, down and to the right. At the picture's
/// edges the box moves inwards, so that it always holds whole periods of a dither of its size.
inline void box_means(mutable_gray_view picture, extent box, bool lean_back = true) {
    const gray_image source{picture};
    box = {std::min(box.width, picture.width()), std::min(box.height, picture.height())};
    const auto start = [lean_back](std::size_t at, std::size_t side, std::size_t whole) {
        const std::size_t before = lean_back ? side / 2 : (side - 1) / 2;
        return std::min(at - std::min(at, before), whole - side);
    };
    const std::uint64_t area = box.area();
    std::vector<std::uint64_t> columns(picture.width());    // The sums of the box's rows.
    std::vector<std::uint64_t> left_of(columns.size() + 1); // The running sums of those.
    for (std::size_t y = 0, summed = 0; y < picture.height(); ++y) {
        for (; summed < start(y, box.height, picture.height()) + box.height; ++summed) {
            for (std::size_t x = 0; x < columns.size(); ++x) {
                columns[x] += source(x, summed);
                columns[x] -= summed < box.height ? 0U : source(x, summed - box.height);
                left_of[x + 1] = left_of[x] + columns[x];
            }
        }
        for (std::size_t x = 0; x < columns.size(); ++x) {
            const std::size_t first = start(x, box.width, columns.size());
            const std::uint64_t sum = left_of[first + box.width] - left_of[first];
            picture(x, y) = static_cast<std::uint8_t>((sum + (area / 2)) / area);
        }
    }
}

/// For a halftone of unknown make: the weights 1 2 3 2 1 each way.
inline void blur_halftone(bilevel_view bits, mutable_gray_view picture) {
    bits_to_samples(bits, picture);
    box_means(picture, {3, 3});
    box_means(picture, {3, 3});
}

/// The `halftoner` of `dither`.
template <threshold_matrix auto Matrix>
struct matrix_halftoner {
    static bilevel_image to_bits(gray_view picture) { return ordered_dither(picture, Matrix); }

    /// A box of the matrix's size holds each threshold once, so its mean has none of the pattern
    /// left. Each pel then moves to its own side of its threshold, which sharpens the edges.
    static void restore(bilevel_view bits, mutable_gray_view picture) {
        constexpr extent cell = Matrix.size();
        bits_to_samples(bits, picture);
        box_means(picture, cell);
        box_means(picture, {2 - (cell.width % 2), 2 - (cell.height % 2)}, false);
        const gray_image whites = darkest_whites(cell, Matrix.levels());
        for (std::size_t y = 0; y < picture.height(); ++y) {
            for (std::size_t x = 0; x < picture.width(); ++x) {
                const std::uint8_t white = whites(x % cell.width, y % cell.height);
                picture(x, y) = bits(x, y)
                                    ? std::min(picture(x, y), static_cast<std::uint8_t>(white - 1))
                                    : std::max(picture(x, y), white);
            }
        }
    }
};

} // namespace pelpipe::detail
