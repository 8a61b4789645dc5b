#pragma once

#include <pelpipe/coders/detail/huffman/intervals.hpp>
#include <pelpipe/coders/detail/huffman/table_format.hpp>
#include <pelpipe/coders/integer_code.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe {

/// A canonical Huffman code with words of up to 15 bits. Values too rare to pay for their own
/// entries in the table share a word, and plain bits follow it; so after damage `get` can return a
/// value that was never counted. If only one value occurs, it takes no bits.
class huffman_table {
public:
    explicit huffman_table(const value_counts& counts)
        : huffman_table(detail::fit_intervals(counts.entries())) {}

    void write(bit_writer& out) const { detail::write_intervals(intervals_, out); }

    /// `value` is one of those that were counted.
    void put(bit_writer& out, std::uint32_t value) const {
        const word packed = value < by_value_.size() ? by_value_[value] : search_value(value);
        if (packed == no_word) [[unlikely]] {
            out.fail({errc::invalid_argument, "the Huffman table has no word for this value"});
            return;
        }
        detail::put_fitting(out, packed >> count_bits, static_cast<unsigned>(packed & count_mask));
    }

    std::uint32_t get(bit_reader& in) const noexcept {
        in.refill();
        entry found = by_prefix_[in.peek(prefix_bits)];
        if (found.bits == long_word) [[unlikely]] {
            found = by_long_word_[in.peek(longest) - first_long_word_];
        }
        // Two shifts, since one of 64 would be undefined for a word of no bits.
        const auto bits = static_cast<std::uint32_t>((in.window() >> 1) >> (63 - found.bits));
        in.consume(found.bits);
        return found.offset + bits;
    }

private:
    friend struct huffman;
    using interval = detail::huffman_interval;
    static constexpr unsigned longest = detail::longest_huffman_word;
    // These two trade memory for speed, and do not affect the stream.
    /// `get` finds a word of up to this many bits in one look-up, and a longer one in two.
    static constexpr unsigned prefix_bits = 10;
    /// `put` looks up the values below this, and searches the intervals for the others.
    static constexpr std::uint32_t tabled_values = 2048;

    /// A packed word has its bits above a field of this size, which counts them.
    static constexpr unsigned count_bits = 8;
    static constexpr word count_mask = (word{1} << count_bits) - 1;
    static constexpr word no_word = ~word{0};

    /// A word and its plain bits, read as one number, are the value less `offset`.
    struct entry {
        std::uint32_t offset = no_value;
        std::uint32_t bits = 0;
    };
    /// As an entry's `bits`, more than any word has: the word is in `by_long_word_`.
    static constexpr std::uint32_t long_word = 64;

    explicit huffman_table(std::vector<interval> intervals)
        : intervals_(std::move(intervals)), by_prefix_(std::size_t{1} << prefix_bits),
          lone_word_(count_words(intervals_) == 1) {
        // Shorter words come first, and words of one length are in the order of their values.
        std::uint32_t code = 0;
        for (unsigned length = 1; length <= longest; ++length) {
            first_long_word_ = length <= prefix_bits + 1 ? code : first_long_word_;
            for (interval& next : intervals_) {
                if (next.length == length) {
                    next.code = static_cast<std::uint16_t>(code);
                    code += 1U << (longest - length);
                    enter_word(next);
                }
            }
        }
        for (const interval& next : intervals_) {
            const std::uint32_t end =
                std::min(next.first + (1U << next.offset_bits), tabled_values);
            for (std::uint32_t value = next.first; value < end; ++value) {
                by_value_.push_back(pack(next, value));
            }
        }
    }

    static std::size_t count_words(const std::vector<interval>& intervals) noexcept {
        std::size_t words = 0;
        for (const interval& next : intervals) {
            words += next.length != 0 ? 1 : 0;
        }
        return words;
    }

    /// Fills the entries of all the bit patterns that start with the word.
    void enter_word(const interval& next) {
        const word first = pack(next, next.first);
        const entry found{next.first - static_cast<std::uint32_t>(first >> count_bits),
                          static_cast<std::uint32_t>(first & count_mask)};
        entry* const by_start = &by_prefix_[next.code >> (longest - prefix_bits)];
        if (next.length <= prefix_bits) {
            std::fill_n(by_start, 1U << (prefix_bits - (lone_word_ ? 0 : next.length)), found);
        } else {
            by_start->bits = long_word;
            by_long_word_.insert(by_long_word_.end(), std::size_t{1} << (longest - next.length),
                                 found);
        }
    }

    /// The packed word and plain bits for a value, or `no_word`.
    [[nodiscard]] word pack(const interval& home, std::uint32_t value) const noexcept {
        if (home.length == 0 || (value - home.first) >> home.offset_bits != 0) {
            return no_word;
        }
        const unsigned length = lone_word_ ? 0 : home.length;
        const word code = word{home.code} >> (longest - length);
        const word bits = (code << home.offset_bits) + value - home.first;
        return (bits << count_bits) | (length + home.offset_bits);
    }

    [[nodiscard]] word search_value(std::uint32_t value) const noexcept {
        const interval* const after = std::upper_bound(
            intervals_.data(), intervals_.data() + intervals_.size(), value,
            [](std::uint32_t wanted, const interval& next) { return wanted < next.first; });
        return pack(after[-1], value);
    }

    std::vector<interval> intervals_;
    std::vector<word> by_value_;
    std::vector<entry> by_prefix_;
    std::vector<entry> by_long_word_; ///< By the next 15 bits, from `first_long_word_` on.
    std::uint32_t first_long_word_ = 0;
    bool lone_word_;
};

/// A Huffman code trained on the data, with its table in the stream.
struct huffman {
    static huffman_table fit(const value_counts& counts) { return huffman_table{counts}; }

    static result<huffman_table> read(bit_reader& in) {
        result<std::vector<detail::huffman_interval>> intervals = detail::read_intervals(in);
        if (!intervals) {
            return intervals.error();
        }
        return huffman_table{std::move(*intervals)};
    }
};

} // namespace pelpipe
