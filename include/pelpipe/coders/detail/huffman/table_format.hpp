#pragma once

#include <pelpipe/coders/detail/huffman/intervals.hpp>
#include <pelpipe/coders/elias_gamma.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

/// A Huffman table in the stream. First comes the number of bits in the range of values, in gamma
/// code. Then for each interval, in rising order:
///
/// 1. Its size: a 1 for each halving of the widest aligned interval that starts there, and a 0
///    unless that leaves a single value.
/// 2. The change from the last word length, with its sign folded, in gamma code.
///
/// The code is canonical, so the words follow from their lengths.
namespace pelpipe::detail {

/// Among the folded changes of length, this number stands for an interval with no word, and those
/// from it on move up by one. It leaves the three shortest gamma words to changes of 0, -1 and 1.
inline constexpr std::uint32_t unused_interval = 3;
/// What the first change of length is counted from. Chosen by trial.
inline constexpr int length_before_table = 3;
/// The bits of `max_code_value`.
inline constexpr unsigned most_range_bits = 31;

/// The bits of the widest aligned interval that starts at `first`.
constexpr unsigned widest_interval(std::uint32_t first, unsigned range_bits) noexcept {
    return first == 0 ? range_bits : static_cast<unsigned>(std::countr_zero(first));
}

inline void write_intervals(const std::vector<huffman_interval>& intervals, bit_writer& out) {
    const std::uint32_t end = intervals.back().first + (1U << intervals.back().offset_bits);
    const auto range_bits = static_cast<unsigned>(std::countr_zero(end));
    elias_gamma::put(out, range_bits);
    int length = length_before_table;
    for (const huffman_interval& next : intervals) {
        const unsigned halvings = widest_interval(next.first, range_bits) - next.offset_bits;
        out.put((word{1} << halvings) - 1, halvings);
        out.put(0, next.offset_bits != 0 ? 1 : 0);
        if (next.length == 0) {
            elias_gamma::put(out, unused_interval);
        } else {
            const std::uint32_t change = fold_sign(next.length - length);
            elias_gamma::put(out, change < unused_interval ? change : change + 1);
            length = next.length;
        }
    }
}

/// The lengths that it returns are those of a complete code, of one word, or of none.
inline result<std::vector<huffman_interval>> read_intervals(bit_reader& in) {
    const std::uint32_t range_bits = elias_gamma::get(in);
    if (range_bits > most_range_bits) {
        return in.fault(errc::bad_table, "a Huffman table's range of values is too large");
    }
    // Kraft's sum: a word takes 2^-length of the space, and a complete code all of it.
    constexpr std::uint32_t code_space = 1U << longest_huffman_word;
    std::vector<huffman_interval> intervals;
    std::uint32_t space_taken = 0;
    std::size_t words = 0;
    std::int64_t length = length_before_table;
    for (std::uint32_t first = 0; first < 1U << range_bits;) {
        unsigned offset_bits = widest_interval(first, range_bits);
        while (offset_bits != 0 && in.get(1) != 0) {
            --offset_bits;
        }
        intervals.push_back(
            {.first = first, .offset_bits = static_cast<std::uint8_t>(offset_bits)});
        first += 1U << offset_bits;
        if (const std::uint32_t change = elias_gamma::get(in); change != unused_interval) {
            length += unfold_sign(change < unused_interval ? change : change - 1);
            if (length < 1 || length > longest_huffman_word) {
                return in.fault(errc::bad_table, "a Huffman word's length is out of range");
            }
            intervals.back().length = static_cast<std::uint8_t>(length);
            space_taken += code_space >> length;
            ++words;
        }
        if (space_taken > code_space) {
            return in.fault(errc::bad_table, "a Huffman table has more words than a code can");
        }
    }
    // A lone word is listed with length 1.
    const std::size_t space_due = words < 2 ? words * (code_space / 2) : code_space;
    if (in.overrun() || space_taken != space_due) {
        return in.fault(errc::bad_table, "a Huffman table's words leave the code incomplete");
    }
    return intervals;
}

} // namespace pelpipe::detail
