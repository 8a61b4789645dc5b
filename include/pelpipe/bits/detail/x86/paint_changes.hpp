#pragma once

#include <pelpipe/bits/detail/paint_changes.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace x86 {

/// Paints a row from its changing elements by a prefix XOR, with no branch on any run.
///
/// The row is cut into cells, each a 32-bit lane with its leftmost pel in the lowest bit. A
/// changing element becomes a mask that flips the pels from it to the end of its cell, and a *sum*
/// is the XOR of all masks so far, whatever their cells. With cells of 8 pels, and elements at 2,
/// 5, 6 and 11:
///
///                           cell 0      cell 1
///     masks                 00111111    00011111
///                           00000111
///                           00000011
///     sum after the cell    00111011    00100100
///     XOR the sum before    00111011    00011111
///     pels                  00111011    11100000
///
/// Every mask flips the last bit, so that of the sum before a cell is the colour that the cell
/// starts with. Where that is black, as for cell 1, the last step inverts the cell.
inline constexpr int cell_shift = 5;
inline constexpr column cell_pels = 1 << cell_shift;
/// A span is as many cells as a word has bits to mark them with.
inline constexpr column span_cells = word_bits;
inline constexpr std::size_t span_bytes = sizeof(column) * span_cells;

/// Each lane becomes the XOR of itself and all lanes before it.
[[gnu::target("avx512bw")]] inline columns16 prefix_xor_of_lanes(columns16 v) noexcept {
    v ^= slide<1>(all(0), v);
    v ^= slide<2>(all(0), v);
    v ^= slide<4>(all(0), v);
    return v ^ slide<8>(all(0), v);
}

/// The OR of all lanes.
[[gnu::target("avx512bw")]] inline word or_of_lanes(words8 v) noexcept {
    auto any = columns16(v);
    any |= slide<8>(any, any);
    any |= slide<4>(any, any);
    return words8(any | slide<2>(any, any))[0];
}

/// Takes from `changes` those in the span from pel `start` on, and adds them to `sum`. Returns a
/// bit for each cell that has any, and lists in `sums` the sum before each and that after the last.
[[gnu::target("avx512bw")]] inline word add_up_flips(std::span<const column>& changes, column start,
                                                     columns16& sum, column* sums) noexcept {
    const column end = start + (cell_pels * span_cells);
    columns16 cells_before = all(-1);
    words8 busy{};
    for (;; changes = changes.subspan(column_lanes)) {
        const unsigned present = lanes_below(changes.size(), 0);
        const columns16 x = load_masked(changes.data(), present, all(end));
        const columns16 cells = (x - start) >> cell_shift;
        const unsigned inside = less(x, all(end));
        const columns16 flips = select(inside, shift_left(all(-1), x & (cell_pels - 1)), all(0));
        const columns16 after = prefix_xor_of_lanes(flips);

        const unsigned first_in_cell = less(slide<1>(cells_before, cells), cells) & inside;
        const columns16 sums_before = compress(after ^ flips, first_in_cell) ^ sum;
        std::memcpy(sums, &sums_before, sizeof sums_before);
        sums += std::popcount(first_in_cell);
        sum ^= look_up(after, after, all(column_lanes - 1));
        busy |= shift_left(words8{} + 1, even_lanes(cells)) |
                shift_left(words8{} + 1, odd_lanes(cells));
        cells_before = cells;
        // `inside` also tells whether the span is done, but the branch would wait for the vectors.
        if (changes.size() <= column_lanes || changes[column_lanes] >= end) {
            changes = changes.subspan(static_cast<std::size_t>(std::popcount(inside)));
            break;
        }
    }
    *sums = sum[0];
    return or_of_lanes(busy);
}

/// Writes the first `size` bytes of a span from what `add_up_flips` has found.
[[gnu::target("avx512bw,avx512vpopcntdq,gfni")]] inline void
paint_cells(word busy, const column* sums, std::uint8_t* bytes, std::size_t size) noexcept {
    constexpr word reverse_each_byte = 0x8040201008040201U;
    constexpr word vector_of_cells = (word{1} << column_lanes) - 1;
    for (std::size_t i = 0; i < size; i += byte_lanes, busy >>= column_lanes) {
        // Only cells with changing elements are listed, so counting them finds each cell's sum.
        const auto cells = static_cast<column>(busy & vector_of_cells);
        const columns16 busy_so_far = count_ones(all(cells) & ((2 << lane_numbers) - 1));
        const columns16 after = look_up(load(sums), load(sums + column_lanes), busy_so_far);
        const columns16 before = slide<1>(all(sums[0]), after);
        const columns16 starts_black = before >> (cell_pels - 1);
        const auto pels = bytes64(after ^ before ^ starts_black);
        store_masked(bytes + i, first_bytes(size - i), transform(pels, reverse_each_byte));
        sums += std::popcount(busy & vector_of_cells);
    }
}

} // namespace x86

[[gnu::target("avx512bw,avx512vpopcntdq,gfni")]] inline void
paint_changes(avx512_tag /*set*/, std::span<const column> changes, std::size_t width, bool invert,
              std::uint8_t* row) noexcept {
    using namespace x86;
    if (width <= std::size_t{2} * word_bits || changes.size() < column_lanes) {
        // For a word or two, or less than a vector of elements, a few stores are quicker.
        paint_changes(portable_tag{}, changes, width, invert, row);
        return;
    }
    const std::size_t size = packed_size(width);
    columns16 sum = all(invert ? -1 : 0);
    // `paint_cells` loads two vectors from wherever it has got to.
    std::array<column, span_cells + (2 * column_lanes)> sums;
    for (std::size_t i = 0; i < size; i += span_bytes) {
        const word busy = add_up_flips(changes, static_cast<column>(8 * i), sum, sums.data());
        paint_cells(busy, sums.data(), row + i, size - i < span_bytes ? size - i : span_bytes);
    }
    if (width % 8 != 0) {
        row[size - 1] &= last_byte_mask(width);
    }
}

} // namespace pelpipe::detail

#endif
