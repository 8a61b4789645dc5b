#pragma once

#include <pelpipe/core/detail/mid_gray.hpp>
#include <pelpipe/stages/segment_map.hpp>
#include <pelpipe/stages/stage.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

namespace detail {

/// Each row's kept pels, side by side. At an odd width the odd rows keep one fewer, and are filled
/// up with their last pel:
///
///     A b C d E        A C E
///     f G h I j   ->   G I j
inline gray_image keep_quincunx(gray_view picture) {
    assert((picture.width() != 0 || picture.height() == 0) && "a stage hands on an empty picture");
    gray_image kept{{(picture.width() + 1) / 2, picture.height()}};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        const std::span<const std::uint8_t> from = picture.row(y);
        const std::span<std::uint8_t> to = kept.row(y);
        to.back() = from.back();
        for (std::size_t x = y % 2; x < from.size(); x += 2) {
            to[x / 2] = from[x];
        }
    }
    return kept;
}

/// The mean of those of the four neighbours that are inside the picture and `usable`.
template <std::predicate<std::size_t, std::size_t> Usable>
std::uint8_t mean_of_neighbours(gray_view kept, std::size_t width, std::size_t x, std::size_t y,
                                Usable usable) noexcept {
    unsigned sum = 0;
    unsigned count = 0;
    const auto add = [&](std::size_t across, std::size_t down) {
        if (across < width && down < kept.height() && usable(across, down)) {
            sum += kept(across / 2, down);
            ++count;
        }
    };
    // At the left and top edges, 0 - 1 wraps round to a place that is outside too.
    add(x - 1, y);
    add(x + 1, y);
    add(x, y - 1);
    add(x, y + 1);
    return count == 0 ? mid_gray : static_cast<std::uint8_t>((sum + (count / 2)) / count);
}

/// Puts the kept pels back, and interpolates the others.
inline void fill_quincunx(gray_view kept, mutable_gray_view picture) noexcept {
    const std::size_t width = picture.width();
    for (std::size_t y = 0; y < picture.height(); ++y) {
        const std::span<std::uint8_t> row = picture.row(y);
        const std::span<const std::uint8_t> here = kept.row(y);
        for (std::size_t x = y % 2; x < width; x += 2) {
            row[x] = here[x / 2];
        }
        const bool inner_row = y != 0 && y + 1 != picture.height();
        for (std::size_t x = 1 - (y % 2); x < width; x += 2) {
            if (inner_row && x != 0 && x + 1 != width) [[likely]] {
                const int sum = row[x - 1] + row[x + 1] + kept(x / 2, y - 1) + kept(x / 2, y + 1);
                row[x] = static_cast<std::uint8_t>((sum + 2) / 4);
            } else {
                row[x] = mean_of_neighbours(kept, width, x, y,
                                            [](std::size_t, std::size_t) { return true; });
            }
        }
    }
}

/// The same within the gray segments, from gray neighbours alone.
inline void fill_quincunx(gray_view kept, mutable_gray_view picture, const segment_map& map) {
    assert_fits_map(picture.size(), map);
    for (std::size_t y = 0; y < picture.height(); ++y) {
        map.for_each_segment(y, [&](std::size_t first, std::size_t end) {
            for (std::size_t x = first; x < end; ++x) {
                picture(x, y) = (x + y) % 2 == 0
                                    ? kept(x / 2, y)
                                    : mean_of_neighbours(kept, picture.width(), x, y, map.gray);
            }
        });
    }
}

inline constexpr error subsampled_twice{errc::unsupported,
                                        "gray segments can be subsampled only once"};

} // namespace detail

/// 2:1 subsampling: keeps the pels whose x + y is even, as a plane of half the width. A dropped
/// pel comes back as the mean of its four neighbours, or of those that are gray and inside.
struct quincunx {
    using input = sample_plane;
    using output = sample_plane;
    static constexpr bool lossy = true;

    template <std::same_as<segment_map>... Map, next_link<output, Map...> Next>
    static void encode(gray_view picture, bit_writer& out, const Next& next, const Map&... map) {
        if (((map.step != 1) || ...)) {
            out.fail(detail::subsampled_twice);
            return;
        }
        next.encode(detail::keep_quincunx(picture).view(), out, segment_map{map.gray, 2}...);
    }

    template <std::same_as<segment_map>... Map, next_link<output, Map...> Next>
    static status decode(bit_reader& in, mutable_gray_view picture, const Next& next,
                         const Map&... map) {
        if (((map.step != 1) || ...)) {
            return detail::subsampled_twice;
        }
        gray_image kept{{(picture.width() + 1) / 2, picture.height()}};
        const status done = next.decode(in, kept.mutable_view(), segment_map{map.gray, 2}...);
        if (done) {
            detail::fill_quincunx(kept, picture, map...);
        }
        return done;
    }
};

} // namespace pelpipe
