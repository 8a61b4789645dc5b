#pragma once

#include <pelpipe/coders/detail/huffman/intervals.hpp>
#include <pelpipe/coders/elias_gamma.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// A Huffman table in the stream: the bits of the whole range, then for each interval a 1 for each
/// halving that leads to it, a 0 unless it is a single value, and the change in word length.
namespace pelpipe::detail {

/// Among the folded changes of length, this number stands for an interval with no word.
inline constexpr std::uint32_t unused_interval = 3;
inline constexpr int length_before_table = 3;

/// The bits of the widest aligned interval that starts at `first`.
constexpr unsigned widest_interval(std::uint32_t first, unsigned range_bits) noexcept {
    return first == 0 ? range_bits : static_cast<unsigned>(std::countr_zero(first));
}

inline void write_intervals(std::span<const huffman_interval> intervals, bit_writer& out) {
    const std::uint32_t end = intervals.back().first + (1U << intervals.back().extra);
    const auto range_bits = static_cast<unsigned>(std::countr_zero(end));
    elias_gamma::put(out, range_bits);
    int length = length_before_table;
    for (const huffman_interval& next : intervals) {
        const unsigned halvings = widest_interval(next.first, range_bits) - next.extra;
        out.put((word{1} << halvings) - 1, halvings);
        out.put(0, next.extra != 0 ? 1 : 0);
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
    if (range_bits > 31) {
        return in.fault(errc::bad_table, "a Huffman table's range of values is too large");
    }
    constexpr std::uint32_t complete = 1U << longest_huffman_word;
    std::vector<huffman_interval> intervals;
    std::uint32_t filled = 0;
    std::size_t words = 0;
    std::int64_t length = length_before_table;
    for (std::uint32_t first = 0; first < 1U << range_bits;) {
        unsigned extra = widest_interval(first, range_bits);
        while (extra != 0 && in.get(1) != 0) {
            --extra;
        }
        intervals.push_back({.first = first, .extra = static_cast<std::uint8_t>(extra)});
        first += 1U << extra;
        if (const std::uint32_t change = elias_gamma::get(in); change != unused_interval) {
            length += unfold_sign(change < unused_interval ? change : change - 1);
            if (length < 1 || length > longest_huffman_word) {
                return in.fault(errc::bad_table, "a Huffman word's length is out of range");
            }
            intervals.back().length = static_cast<std::uint8_t>(length);
            filled += complete >> length;
            ++words;
        }
        if (filled > complete) {
            return in.fault(errc::bad_table, "a Huffman table has more words than a code can");
        }
    }
    if (in.overrun() || filled != (words < 2 ? words * (complete / 2) : complete)) {
        return in.fault(errc::bad_table, "a Huffman table's words leave the code incomplete");
    }
    return intervals;
}

} // namespace pelpipe::detail
