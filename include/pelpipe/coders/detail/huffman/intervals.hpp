#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/coders/detail/huffman/code_lengths.hpp>
#include <pelpipe/coders/value_counts.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

inline constexpr unsigned longest_huffman_word = 15;

/// A symbol of a Huffman table: the 2^`extra` values from `first` on, told apart by plain bits.
struct huffman_interval {
    std::uint32_t first = 0;
    std::uint8_t extra = 0;
    std::uint8_t length = 0; ///< Of its code word; 0 if it has none.
    std::uint16_t code = 0;  ///< The code word, padded with zeros to `longest_huffman_word`.
};

/// Halves the range of values again and again, wherever that saves more than the table grows.
class interval_chooser {
public:
    interval_chooser(std::span<const value_counts::entry> values, std::uint64_t symbol_bits)
        : symbol_cost_(symbol_bits * one_bit) {
        for (const value_counts::entry& next : values) {
            total_ += next.count;
        }
        const std::uint32_t top = values.empty() ? 0 : values.back().value;
        choose(values, 0, static_cast<std::uint8_t>(32 - std::countl_zero(top)));
    }

    std::vector<huffman_interval> intervals; ///< In rising order, with no gaps.
    std::vector<std::uint64_t> counts;       ///< Of each interval.

private:
    /// Appends the best cover of one interval, and returns its cost.
    std::uint64_t choose(std::span<const value_counts::entry> values, std::uint32_t first,
                         std::uint8_t extra) {
        std::uint64_t count = 0;
        for (const value_counts::entry& next : values) {
            count += next.count;
        }
        const std::uint64_t whole =
            symbol_cost_ + ideal_cost(count, total_) + (count * extra * one_bit);
        // Halving saves at most `extra` bits a value.
        if (count * extra * one_bit > symbol_cost_) {
            const std::size_t mark = intervals.size();
            const auto less = static_cast<std::uint8_t>(extra - 1);
            const std::uint32_t middle = first + (1U << less);
            std::size_t cut = 0;
            while (cut < values.size() && values[cut].value < middle) {
                ++cut;
            }
            std::uint64_t halves = choose(values.first(cut), first, less);
            halves += choose(values.subspan(cut), middle, less);
            if (halves < whole) {
                return halves;
            }
            intervals.resize(mark);
            counts.resize(mark);
        }
        intervals.push_back({.first = first, .extra = extra});
        counts.push_back(count);
        return whole;
    }

    std::uint64_t symbol_cost_;
    std::uint64_t total_ = 0;
};

/// The intervals for these values, with the lengths of their code words. A lone one has length 1.
inline std::vector<huffman_interval> fit_intervals(std::span<const value_counts::entry> values) {
    // A symbol takes about four bits of the table. It is priced higher until all have a word.
    for (std::uint64_t symbol_bits = 4;; symbol_bits *= 4) {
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
