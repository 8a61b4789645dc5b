#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/coders/detail/huffman/code_lengths.hpp>
#include <pelpipe/coders/integer_code.hpp>
#include <pelpipe/coders/value_counts.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>

#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

/// Values go up to 2^31, so a Huffman table cannot list them all. Its symbols are intervals
/// instead, the leaves of a binary tree over the range of values. Frequent values end up alone in
/// theirs, and rare ones share. For example, with 0 and 1 frequent and a few values up to 15:
///
///     0 | 1 | 2 3 | 4 5 6 7 | 8 ... 15
namespace pelpipe::detail {

/// Part of the stream's format. A word then fits `huffman_interval::code`.
inline constexpr unsigned longest_huffman_word = 15;

/// A symbol of a Huffman table: the 2^`offset_bits` values from `first` on, told apart by plain
/// bits.
struct huffman_interval {
    std::uint32_t first = 0;
    std::uint8_t offset_bits = 0;
    std::uint8_t length = 0; ///< Of its code word; 0 if it has none.
    std::uint16_t code = 0;  ///< The code word, padded with zeros to `longest_huffman_word`.
};

/// Halves the range of values again and again, wherever that saves more than the table grows.
class interval_chooser {
public:
    interval_chooser(const std::vector<value_counts::entry>& values, std::uint64_t symbol_bits)
        : symbol_cost_(symbol_bits * one_bit) {
        for (const value_counts::entry& next : values) {
            total_ += next.count;
        }
        const std::uint32_t largest = values.empty() ? 0 : values.back().value;
        choose({values.data(), values.size()}, 0,
               static_cast<std::uint8_t>(32 - std::countl_zero(largest)));
    }

    std::vector<huffman_interval> intervals; ///< In rising order, with no gaps.
    std::vector<std::uint64_t> counts;       ///< Of each interval.

private:
    /// Appends the best cover of one interval, and returns its cost: its entries in the table, the
    /// ideal length of its code words, and the plain bits after them. `one_bit` is the unit.
    std::uint64_t choose(std::span<const value_counts::entry> values, std::uint32_t first,
                         std::uint8_t offset_bits) {
        std::uint64_t count = 0;
        for (const value_counts::entry& next : values) {
            count += next.count;
        }
        const std::uint64_t whole_cost =
            symbol_cost_ + ideal_cost(count, total_) + (count * offset_bits * one_bit);
        // Halving saves at most `offset_bits` bits a value.
        if (count * offset_bits * one_bit > symbol_cost_) {
            const std::size_t size_before = intervals.size();
            const auto half_bits = static_cast<std::uint8_t>(offset_bits - 1);
            const std::uint32_t middle = first + (1U << half_bits);
            std::size_t lower_count = 0;
            while (lower_count < values.size() && values[lower_count].value < middle) {
                ++lower_count;
            }
            std::uint64_t halves_cost = choose(values.first(lower_count), first, half_bits);
            halves_cost += choose(values.subspan(lower_count), middle, half_bits);
            if (halves_cost < whole_cost) {
                return halves_cost;
            }
            intervals.resize(size_before);
            counts.resize(size_before);
        }
        intervals.push_back({.first = first, .offset_bits = offset_bits});
        counts.push_back(count);
        return whole_cost;
    }

    std::uint64_t symbol_cost_;
    std::uint64_t total_ = 0;
};

/// The intervals for these values, with the lengths of their code words. A lone one has length 1.
inline std::vector<huffman_interval> fit_intervals(const std::vector<value_counts::entry>& values) {
    assert((values.empty() || values.back().value <= max_code_value) &&
           "a coder counted a value above max_code_value for a Huffman table");
    // An interval takes about four bits of the table. If there are more intervals than a code can
    // have words, they are priced higher until there are not.
    constexpr std::uint64_t usual_symbol_bits = 4;
    constexpr std::uint64_t price_rise = 4;
    for (std::uint64_t symbol_bits = usual_symbol_bits;; symbol_bits *= price_rise) {
        interval_chooser chosen{values, symbol_bits};
        std::vector<std::size_t> used;
        for (std::size_t i = 0; i < chosen.counts.size(); ++i) {
            if (chosen.counts[i] != 0) {
                used.push_back(i);
            }
        }
        if (used.size() > std::size_t{1} << longest_huffman_word) {
            continue;
        }
        heap_sort(used, [&counts = chosen.counts](std::size_t a, std::size_t b) {
            return counts[a] != counts[b] ? counts[a] < counts[b] : a < b;
        });
        std::vector<std::uint64_t> weights(used.size());
        for (std::size_t i = 0; i < used.size(); ++i) {
            weights[i] = chosen.counts[used[i]];
        }
        const std::vector<std::uint8_t> lengths =
            used.size() < 2 ? std::vector<std::uint8_t>{1}
                            : limited_code_lengths(weights, longest_huffman_word);
        for (std::size_t i = 0; i < used.size(); ++i) {
            chosen.intervals[used[i]].length = lengths[i];
        }
        return std::move(chosen.intervals);
    }
}

} // namespace pelpipe::detail
