#pragma once

#include <pelpipe/jbig2/detail/huffman_table.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The standard Huffman tables: T.88 section B.5.
namespace pelpipe::detail::jb2 {

/// A table in the form of B.2, where each range starts after the last. A prefix of 0 bits is none.
struct table_lengths {
    static constexpr std::size_t max_lines = 20;

    int lowest;
    std::array<std::uint8_t, max_lines> prefix_bits;
    std::array<std::uint8_t, max_lines> range_bits;
    std::uint8_t lower_prefix_bits;
    std::uint8_t upper_prefix_bits;
    std::uint8_t out_of_band_prefix_bits;
};

inline constexpr std::array<table_lengths, 15> standard_lengths{{
    // Table B.1.
    {0, {1, 2, 3}, {4, 8, 16}, 0, 3, 0},
    // Table B.2.
    {0, {1, 2, 3, 4, 5}, {0, 0, 0, 3, 6}, 0, 6, 6},
    // Table B.3.
    {-256, {8, 1, 2, 3, 4, 5}, {8, 0, 0, 0, 3, 6}, 8, 7, 6},
    // Table B.4.
    {1, {1, 2, 3, 4, 5}, {0, 0, 0, 3, 6}, 0, 5, 0},
    // Table B.5.
    {-255, {7, 1, 2, 3, 4, 5}, {8, 0, 0, 0, 3, 6}, 7, 6, 0},
    // Table B.6.
    {-2048, {5, 4, 4, 4, 5, 5, 4, 2, 3, 3, 4, 4}, {10, 9, 8, 7, 6, 5, 5, 7, 7, 8, 9, 10}, 6, 6, 0},
    // Table B.7.
    {-1024,
     {4, 3, 4, 5, 5, 4, 4, 5, 5, 4, 3, 3, 3},
     {9, 8, 7, 6, 5, 5, 5, 5, 6, 7, 8, 9, 10},
     5,
     5,
     0},
    // Table B.8.
    {-15,
     {8, 9, 8, 9, 7, 4, 2, 5, 6, 3, 6, 4, 4, 5, 5, 6, 7, 6},
     {3, 1, 1, 0, 0, 0, 1, 0, 0, 4, 1, 4, 5, 6, 7, 7, 8, 10},
     9,
     9,
     2},
    // Table B.9.
    {-31,
     {8, 9, 8, 9, 7, 4, 3, 3, 5, 6, 3, 6, 4, 4, 5, 5, 6, 7, 6},
     {4, 2, 2, 1, 1, 1, 1, 1, 1, 1, 5, 2, 5, 6, 7, 8, 8, 9, 11},
     9,
     9,
     2},
    // Table B.10.
    {-21,
     {7, 8, 7, 5, 2, 5, 6, 7, 8, 2, 5, 6, 6, 6, 6, 6, 6, 7},
     {4, 0, 0, 0, 2, 0, 0, 0, 0, 6, 5, 5, 6, 7, 8, 9, 10, 11},
     8,
     8,
     2},
    // Table B.11.
    {1, {1, 2, 4, 4, 5, 5, 6, 7, 7, 7, 7, 7}, {0, 1, 0, 1, 1, 2, 2, 2, 3, 4, 5, 6}, 0, 7, 0},
    // Table B.12.
    {1, {1, 2, 3, 5, 5, 6, 7, 7, 7, 7, 7, 8}, {0, 0, 1, 0, 1, 1, 0, 1, 2, 3, 4, 5}, 0, 8, 0},
    // Table B.13.
    {1, {1, 3, 4, 5, 4, 3, 6, 6, 6, 6, 6, 7}, {0, 0, 0, 0, 1, 3, 1, 2, 3, 4, 5, 6}, 0, 7, 0},
    // Table B.14.
    {-2, {3, 3, 1, 3, 3}, {0, 0, 0, 0, 0}, 0, 0, 0},
    // Table B.15.
    {-24, {7, 6, 5, 4, 3, 1, 3, 4, 5, 6, 7}, {4, 2, 1, 0, 0, 0, 0, 0, 1, 2, 4}, 7, 7, 0},
}};

/// Table B.`number`.
inline huffman_table standard_table(unsigned number, page_guard& guard) {
    const table_lengths& lengths = standard_lengths[number - 1];
    std::vector<table_line> lines;
    std::int64_t base = lengths.lowest;
    for (std::size_t i = 0; i < table_lengths::max_lines && lengths.prefix_bits[i] != 0; ++i) {
        lines.push_back({lengths.prefix_bits[i], lengths.range_bits[i], base});
        base += std::int64_t{1} << lengths.range_bits[i];
    }
    lines.push_back(
        {lengths.lower_prefix_bits, max_code_bits, lengths.lowest - 1, line_kind::downwards});
    lines.push_back({lengths.upper_prefix_bits, max_code_bits, base});
    lines.push_back({lengths.out_of_band_prefix_bits, 0, 0, line_kind::out_of_band});
    return {lines, guard};
}

} // namespace pelpipe::detail::jb2
