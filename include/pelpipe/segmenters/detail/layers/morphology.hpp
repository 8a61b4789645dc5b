#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/detail/glyphs/connected_components.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

/// Joining, growing and shrinking the black of two-level pictures, and taking it apart.
namespace pelpipe::detail::layers {

inline std::uint64_t count_black(const bilevel_image& picture) noexcept {
    std::uint64_t count = 0;
    for (const std::uint8_t pels : picture.bytes()) {
        count += static_cast<unsigned>(std::popcount(pels));
    }
    return count;
}

inline bilevel_image inverted(bilevel_image picture) {
    for (std::uint8_t& pels : picture.bytes()) {
        pels = static_cast<std::uint8_t>(~pels);
    }
    for (std::size_t y = 0; y < picture.height() && picture.width() != 0; ++y) {
        picture.row(y).back() &= last_byte_mask(picture.width());
    }
    return picture;
}

/// Of two pictures of one size.
inline bilevel_image united(bilevel_image one, const bilevel_image& other) noexcept {
    for (std::size_t i = 0; i < one.bytes().size(); ++i) {
        one.bytes()[i] |= other.bytes()[i];
    }
    return one;
}

inline bilevel_image without(const bilevel_image& one, const bilevel_image& other) {
    return inverted(united(inverted(one), other));
}

/// Black wherever the pel, or one of the eight around it, is.
inline bilevel_image grown(const bilevel_image& picture) {
    bilevel_image larger{picture.size()};
    for (std::size_t y = 0; y < picture.height() && picture.width() != 0; ++y) {
        const std::span<const std::uint8_t> above = picture.row(y == 0 ? y : y - 1);
        const std::span<const std::uint8_t> level = picture.row(y);
        const std::span<const std::uint8_t> below =
            picture.row(std::min(y + 1, picture.height() - 1));
        const std::span<std::uint8_t> row = larger.row(y);
        const auto any_of_three = [&](std::size_t i) {
            return i < row.size() ? unsigned{above[i]} | level[i] | below[i] : 0U;
        };
        unsigned bytes = any_of_three(0); // The byte before, this one, and the next.
        for (std::size_t i = 0; i < row.size(); ++i) {
            bytes = (bytes << 8) | any_of_three(i + 1);
            row[i] = static_cast<std::uint8_t>((bytes | (bytes << 1) | (bytes >> 1)) >> 8);
        }
        row.back() &= last_byte_mask(picture.width());
    }
    return larger;
}

inline bilevel_image grown(bilevel_image picture, std::size_t times) {
    for (std::size_t i = 0; i < times; ++i) {
        picture = grown(picture);
    }
    return picture;
}

inline bilevel_image shrunk(const bilevel_image& picture, std::size_t times) {
    return inverted(grown(inverted(picture), times));
}

/// Calls `use` with the runs of each connected mark.
template <std::invocable<std::span<const black_run>> Use>
void for_each_mark(bilevel_view marks, Use use) {
    component_finder{marks}.each_component(std::numeric_limits<std::size_t>::max(), use);
}

/// Of the values that lie in these runs. Those of a two-level picture are 0 and 1.
template <std::invocable<std::size_t, std::size_t> Values>
std::uint64_t sum_over(const Values& values, std::span<const black_run> runs) noexcept {
    std::uint64_t sum = 0;
    for (const black_run run : runs) {
        for (int x = run.left; x < run.right; ++x) {
            sum +=
                std::uint64_t{values(static_cast<std::size_t>(x), static_cast<std::size_t>(run.y))};
        }
    }
    return sum;
}

inline void paint(std::span<const black_run> mark, bilevel_image& picture) noexcept {
    for (const black_run run : mark) {
        fill_bits(picture.row(static_cast<std::size_t>(run.y)), static_cast<std::size_t>(run.left),
                  static_cast<std::size_t>(run.right - run.left), true);
    }
}

} // namespace pelpipe::detail::layers
