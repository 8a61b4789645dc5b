#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/recent_rows.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The memory of Mounts, Netravali and Walsh: a cell for each pel, filled with the errors of good
/// states from the left and with those of bad states from the right.
///
///     errors     a b c d e f
///     class      G B G G B G
///     ordered    a c d f e b
class ordered_line {
public:
    explicit ordered_line(std::size_t width)
        : width_(width), words_(words_for(width) + margin_words) {}

    /// Orders a line of one or two classes into a packed row.
    void order(const classed_line& line, std::span<std::uint8_t> row, kernels set) noexcept {
        dispatch_to_pext(set, [&](auto tag) {
            if (line.classes() == 1) {
                store_row(line.errors(), width_, row);
            } else {
                fill(tag, line);
                store_row(words_.data() + 1, width_, row);
            }
        });
    }

private:
    /// `merge_at` writes two whole words wherever a region has got to. That takes one word before
    /// the cells, and two after them for when the good region fills the line.
    static constexpr std::size_t margin_words = 3;

    template <kernel_tag Tag>
    void fill(Tag tag, const classed_line& line) noexcept {
        std::ranges::fill(words_, word{0});
        // Where the next word of each region starts. The bad one grows leftwards, so its word ends
        // at the last free cell; the margin makes up for the word's length.
        std::size_t good = word_bits;
        std::size_t bad = width_;
        const std::size_t words = line.words();
        const word* const errors = line.errors();
        const word* const good_pels = line.members(0);
        const word* const bad_pels = line.members(1);
        for (std::size_t i = 0; i < words; ++i) {
            if (errors[i] != 0) {
                merge_at(good, compress_bits(tag, errors[i], good_pels[i]));
                merge_at(bad, reverse_bits(compress_bits(tag, errors[i], bad_pels[i])));
            }
            good += count_ones(good_pels[i]);
            bad -= count_ones(bad_pels[i]);
        }
    }

    /// `place` counts from the word of margin before the first cell.
    void merge_at(std::size_t place, word bits) noexcept {
        word* at = &words_[place / word_bits];
        at[0] |= bits >> (place % word_bits);
        // Two shifts, because one of 64 would be undefined.
        at[1] |= (bits << 1) << (word_bits - 1 - (place % word_bits));
    }

    std::size_t width_;
    std::vector<word> words_;
};

/// An ordered line read back, as the errors of each region in the order of their pels.
class line_regions {
public:
    explicit line_regions(std::size_t width)
        : width_(width), room_(block_room(width) + (2 * block_words)), words_(2 * room_) {}

    void load(std::span<const std::uint8_t> row, kernels set) noexcept {
        dispatch(set, [&](auto /*tag*/) {
            word* const forwards = &words_[block_words];
            load_row(row, width_, forwards);
            const std::size_t words = words_for(width_);
            for (std::size_t first = 0; first < words; first += block_words) {
                const word* const last = forwards + (words - 1 - first);
                store_block(&words_[room_ + first],
                            [&](std::size_t i) { return reverse_bits(*(last - i)); });
            }
        });
    }

    /// The places of the first good error and the first bad one. The others follow them.
    [[nodiscard]] std::array<std::size_t, 2> starts() const noexcept {
        return {block_words * word_bits, ((room_ + words_for(width_)) * word_bits) - width_};
    }

    /// The 64 errors from `place` on.
    [[nodiscard]] word from(std::size_t place) const noexcept {
        return bits_from(words_.data(), place);
    }

private:
    std::size_t width_;
    std::size_t room_;
    std::vector<word> words_; ///< The line forwards, then backwards, each with a margin.
};

} // namespace pelpipe::detail
