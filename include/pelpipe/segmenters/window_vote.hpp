#pragma once

#include <pelpipe/segmenters/segmenter.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// Gharavi and Netravali's segmenter. A pel is gray if two of three votes say so: most of the
/// window around it is mid-tone, the pel to its left is gray, and it is mid-tone itself. At the
/// border the window is cut to the page. Running sums make the cost independent of its size.
template <std::size_t Width, std::size_t Height = Width>
struct window_vote {
    extent window{Width, Height}; ///< Centred; an even side reaches further up or left.
    std::uint8_t dark = 28;       ///< t1: most black pels are below it.
    std::uint8_t light = 195;     ///< t2: most white pels are above it.
    std::uint8_t threshold = 128; ///< T + 1: a two-level pel below it is black.

    [[nodiscard]] segmentation classify(gray_view page) const;
};

namespace detail {

/// The part of a line of `length` places that a window of `side` covers around each of them.
struct window_span {
    std::size_t before;
    std::size_t from_centre;
    std::size_t length;

    window_span(std::size_t side, std::size_t places) noexcept
        : before(side / 2), from_centre(std::min(std::max<std::size_t>(side - before, 1), places)),
          length(places) {}

    [[nodiscard]] std::size_t first(std::size_t centre) const noexcept {
        return centre - std::min(centre, before);
    }
    [[nodiscard]] std::size_t end(std::size_t centre) const noexcept {
        return std::min(centre + from_centre, length);
    }
};

class vote_counter {
public:
    vote_counter(gray_view page, extent window, std::uint8_t dark, std::uint8_t light)
        : page_(page), across_(window.width, page.width()), down_(window.height, page.height()),
          dark_(dark), light_(light), columns_(page.width()), sums_(page.width() + 1) {}

    segmentation classify(std::uint8_t threshold) {
        segmentation classes{page_.size()};
        for (std::size_t y = 0, top = 0, bottom = 0; y < page_.height(); ++y) {
            for (; bottom < down_.end(y); ++bottom) {
                tally(bottom, 1);
            }
            for (; top < down_.first(y); ++top) {
                tally(top, -1);
            }
            for (std::size_t x = 0; x < columns_.size(); ++x) {
                sums_[x + 1] = sums_[x] + static_cast<std::uint64_t>(columns_[x]);
            }
            vote(page_.row(y), bottom - top, threshold, classes.gray.row(y), classes.black.row(y));
        }
        return classes;
    }

private:
    void tally(std::size_t y, std::int32_t sign) noexcept {
        const std::span<const std::uint8_t> row = page_.row(y);
        for (std::size_t x = 0; x < row.size(); ++x) {
            columns_[x] += row[x] >= dark_ && row[x] <= light_ ? sign : 0;
        }
    }

    void vote(std::span<const std::uint8_t> row, std::uint64_t rows, std::uint8_t threshold,
              std::span<std::uint8_t> gray, std::span<std::uint8_t> black) const noexcept {
        unsigned gray_bits = 0;
        unsigned black_bits = 0;
        for (std::size_t x = 0; x < row.size(); ++x) {
            const bool previous = (gray_bits & 1U) != 0;
            bool is_gray = row[x] > dark_ && row[x] < light_;
            if (is_gray != previous) {
                // The window has the casting vote.
                const std::size_t first = across_.first(x);
                const std::size_t end = across_.end(x);
                is_gray = 2 * (sums_[end] - sums_[first]) > rows * (end - first);
            }
            gray_bits = (gray_bits << 1) | (is_gray ? 1U : 0U);
            black_bits = (black_bits << 1) | (!is_gray && row[x] < threshold ? 1U : 0U);
            if (x % 8 == 7 || x + 1 == row.size()) {
                gray[x / 8] = static_cast<std::uint8_t>(gray_bits << (7 - (x % 8)));
                black[x / 8] = static_cast<std::uint8_t>(black_bits << (7 - (x % 8)));
            }
        }
    }

    gray_view page_;
    window_span across_;
    window_span down_;
    std::uint8_t dark_;
    std::uint8_t light_;
    std::vector<std::int32_t> columns_; ///< The mid-tone pels in each column of the window's rows.
    std::vector<std::uint64_t> sums_;   ///< Those of all columns before each.
};

} // namespace detail

template <std::size_t Width, std::size_t Height>
segmentation window_vote<Width, Height>::classify(gray_view page) const {
    return detail::vote_counter{page, window, dark, light}.classify(threshold);
}

} // namespace pelpipe
