#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/segmenters/segmenter.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace pelpipe {

/// Gharavi and Netravali's segmenter (their section 2.1, which also gives t1 and t2).
///
/// A pel is gray if two of three votes say so: most of the window around it is mid-tone, the pel to
/// its left is gray, and it is mid-tone itself. At the border the window is cut to the page.
/// Running sums make the cost independent of its size.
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

/// Keeps, for each column, the count of mid-tone pels in the rows that the window covers. The
/// window itself is summed only where the other two votes disagree. It counts the tones `dark` and
/// `light` as mid-tones, which a pel's own vote does not.
class vote_counter {
public:
    vote_counter(gray_view page, extent window, std::uint8_t dark, std::uint8_t light)
        : page_(page), across_(window.width, page.width()), down_(window.height, page.height()),
          dark_(dark), light_(light), columns_(page.width() + word_bits) {}

    segmentation classify(std::uint8_t threshold) {
        segmentation classes{page_.size()};
        for (std::size_t y = 0, top = 0, bottom = 0; y < page_.height(); ++y) {
            for (; bottom < down_.end(y); ++bottom) {
                tally(bottom, 1);
            }
            for (; top < down_.first(y); ++top) {
                tally(top, -1);
            }
            vote(page_.row(y), bottom - top, threshold, classes.gray.row(y), classes.black.row(y));
        }
        return classes;
    }

private:
    using block = std::array<std::uint8_t, word_bits>;

    /// Loops over a copy of fixed size become vector code. Past the end of the row it holds zeros.
    static block block_at(std::span<const std::uint8_t> row, std::size_t x) noexcept {
        block tones{};
        if (row.size() - x >= tones.size()) {
            std::memcpy(tones.data(), &row[x], tones.size());
        } else {
            std::memcpy(tones.data(), &row[x], row.size() - x);
        }
        return tones;
    }

    /// A bit for each tone above `low` and below `high`.
    static word between(block tones, int low, int high) noexcept {
        // A product with this has the low bits of eight bytes in its top byte.
        constexpr word gather_low_bits = 0x0102040810204080U;
        const auto least = static_cast<std::uint8_t>(low + 1);
        const auto count = static_cast<std::uint8_t>(std::max(high - low - 1, 0));
        for (std::uint8_t& tone : tones) {
            tone = static_cast<std::uint8_t>(tone - least) < count ? 1 : 0;
        }
        word bits = 0;
        for (std::size_t i = 0; i < tones.size(); i += 8) {
            bits = (bits << 8) | ((load_word(&tones[i]) * gather_low_bits) >> 56);
        }
        return bits;
    }

    /// Adds the mid-tone pels of row `y` to the columns, or with a `sign` of -1 takes them away.
    void tally(std::size_t y, std::int8_t sign) noexcept {
        const std::uint8_t dark = dark_;
        const std::uint8_t light = light_;
        for (std::size_t x = 0; x < page_.width() && dark <= light; x += word_bits) {
            const block tones = block_at(page_.row(y), x);
            std::array<std::int8_t, word_bits> steps{};
            std::int8_t any = 0;
            for (std::size_t i = 0; i < tones.size(); ++i) {
                steps[i] = static_cast<std::int8_t>(
                    std::min(std::max(tones[i], dark), light) == tones[i] ? sign : 0);
                any = static_cast<std::int8_t>(any | steps[i]);
            }
            std::int32_t* const columns = &columns_[x];
            if (any != 0) {
                for (std::size_t i = 0; i < steps.size(); ++i) {
                    columns[i] += steps[i];
                }
            }
        }
    }

    /// Whether most of the window around `x` is mid-tone. It slides there from the last place
    /// asked.
    bool window_is_gray(std::size_t x, std::size_t rows) noexcept {
        const std::size_t first = across_.first(x);
        if (first >= counted_.end) {
            counted_ = {first, first, 0};
        }
        for (; counted_.first < first; ++counted_.first) {
            counted_.sum -= columns_[counted_.first];
        }
        for (const std::size_t end = across_.end(x); counted_.end < end; ++counted_.end) {
            counted_.sum += columns_[counted_.end];
        }
        return 2 * static_cast<std::uint64_t>(counted_.sum) >
               std::uint64_t{rows} * (counted_.end - first);
    }

    /// A pel's class is that of the one before until its own tone disagrees. Then the window has
    /// the casting vote.
    void vote(std::span<const std::uint8_t> row, std::size_t rows, std::uint8_t threshold,
              std::span<std::uint8_t> gray, std::span<std::uint8_t> black) noexcept {
        counted_ = {};
        word classes = 0;
        for (std::size_t x = 0; x < row.size(); x += word_bits) {
            const block tones = block_at(row, x);
            const word own = between(tones, dark_, light_);
            const word inside = leading_mask(row.size() - x);
            // A bit is 1 for gray. All start as the last pel of the word before.
            classes = word{0} - (classes & 1U);
            for (word ahead = inside; ((own ^ classes) & ahead) != 0;) {
                const int place = std::countl_zero((own ^ classes) & ahead);
                const word from_here = ~word{0} >> place;
                classes = window_is_gray(x + static_cast<std::size_t>(place), rows)
                              ? classes | from_here
                              : classes & ~from_here;
                ahead &= from_here >> 1;
            }
            store_word(gray, x / 8, classes & inside);
            store_word(black, x / 8, between(tones, -1, threshold) & ~classes & inside);
        }
    }

    gray_view page_;
    window_span across_;
    window_span down_;
    std::uint8_t dark_;
    std::uint8_t light_;
    std::vector<std::int32_t> columns_; ///< The mid-tone pels in each column of the window's rows.
    struct {
        std::size_t first = 0;
        std::size_t end = 0;
        std::int64_t sum = 0;
    } counted_; ///< A stretch of `columns_`.
};

} // namespace detail

template <std::size_t Width, std::size_t Height>
segmentation window_vote<Width, Height>::classify(gray_view page) const {
    return detail::vote_counter{page, window, dark, light}.classify(threshold);
}

} // namespace pelpipe
