#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/compress_bits.hpp>
#include <pelpipe/bits/dispatch.hpp>
#include <pelpipe/bits/recent_rows.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The memory of Mounts, Netravali and Walsh: a cell for each pel, filled with the errors of good
/// states from the left and with those of bad states from the right.
class ordered_line {
public:
    explicit ordered_line(std::size_t width) : width_(width), words_(words_for(width) + 3) {}

    /// Orders a line of one or two classes into a packed row.
    void order(const classed_line& line, std::span<std::uint8_t> row, kernels set) noexcept {
        dispatch_to_avx2(set, [&](auto tag) {
            if (line.classes() == 1) {
                store_row(line.errors(), width_, row);
            } else {
                fill(tag, line);
                store_row(words_.data() + 1, width_, row);
            }
        });
    }

    void load(std::span<const std::uint8_t> row) noexcept {
        load_row(row, width_, words_.data() + 1);
    }

    /// The next 64 errors of a region of which `taken` are behind us, the next one leftmost.
    [[nodiscard]] word good_after(std::size_t taken) const noexcept {
        return cells_from(word_bits + taken);
    }
    [[nodiscard]] word bad_after(std::size_t taken) const noexcept {
        return reverse_bits(cells_from(width_ - taken));
    }
    [[nodiscard]] bool cell(bool bad, std::size_t taken) const noexcept {
        const std::size_t place = word_bits + (bad ? width_ - 1 - taken : taken);
        return ((words_[place / word_bits] << (place % word_bits)) >> 63) != 0;
    }

private:
    template <kernel_tag Tag>
    void fill(Tag tag, const classed_line& line) noexcept {
        std::ranges::fill(words_, word{0});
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

    // A `place` counts from the word of margin before the first cell.
    [[nodiscard]] word cells_from(std::size_t place) const noexcept {
        const word* at = &words_[place / word_bits];
        return (at[0] << (place % word_bits)) | ((at[1] >> 1) >> (63 - (place % word_bits)));
    }
    void merge_at(std::size_t place, word bits) noexcept {
        word* at = &words_[place / word_bits];
        at[0] |= bits >> (place % word_bits);
        at[1] |= (bits << 1) << (63 - (place % word_bits));
    }

    std::size_t width_;
    std::vector<word> words_;
};

} // namespace pelpipe::detail
