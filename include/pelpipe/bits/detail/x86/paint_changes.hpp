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

/// A row is painted a span at a time, as 64 cells of 32 pels, with no branch on any run.
///
/// A changing element flips the pels from its place to the end of its cell. Let a sum be the XOR of
/// all such flips so far. Then a cell's pels are the sum after it XOR the sum before it, and the
/// top bit of the sum before it, which every flip has changed, is the colour that it starts with.
inline constexpr column span_cells = 64;
inline constexpr std::size_t span_bytes = std::size_t{4} * span_cells;

/// Takes from `changes` those in the span from pel `start` on, and adds them to `sum`. Returns a
/// bit for each cell that has any, and lists in `sums` the sum before each and that after the last.
[[gnu::target("avx512bw")]] inline word add_up_flips(std::span<const column>& changes, column start,
                                                     columns16& sum, column* sums) noexcept {
    const column end = start + (32 * span_cells);
    columns16 cells_before = all(-1);
    words8 busy{};
    for (;; changes = changes.subspan(16)) {
        const unsigned present = lanes_below(changes.size(), 0);
        const columns16 x = load_masked(changes.data(), present, all(end));
        const columns16 cells = (x - start) >> 5;
        const unsigned inside = less(x, all(end));
        const columns16 flips = select(inside, shift_left(all(-1), x & 31), all(0));
        columns16 after = flips ^ slide<1>(all(0), flips);
        after ^= slide<2>(all(0), after);
        after ^= slide<4>(all(0), after);
        after ^= slide<8>(all(0), after);

        const unsigned first_in_cell = less(slide<1>(cells_before, cells), cells) & inside;
        const columns16 kept = compress(after ^ flips, first_in_cell) ^ sum;
        std::memcpy(sums, &kept, sizeof kept);
        sums += std::popcount(first_in_cell);
        sum ^= look_up(after, after, all(15));
        busy |= shift_left(words8{} + 1, words8(cells) & 0xFFFFFFFFU) |
                shift_left(words8{} + 1, words8(cells) >> 32);
        cells_before = cells;
        // A test of `inside` would tell as much, but much later.
        if (changes.size() <= 16 || changes[16] >= end) {
            changes = changes.subspan(static_cast<std::size_t>(std::popcount(inside)));
            break;
        }
    }
    *sums = sum[0];
    auto any = columns16(busy);
    any |= slide<8>(any, any);
    any |= slide<4>(any, any);
    return words8(any | slide<2>(any, any))[0];
}

/// Writes the first `size` bytes of a span from what `add_up_flips` has found.
[[gnu::target("avx512bw,avx512vpopcntdq,gfni")]] inline void
paint_cells(word busy, const column* sums, std::uint8_t* bytes, std::size_t size) noexcept {
    constexpr word reversal = 0x8040201008040201U;
    for (std::size_t i = 0; i < size; i += 64, busy >>= 16) {
        const auto cells = static_cast<column>(busy & 0xFFFFU);
        const columns16 passed = count_ones(all(cells) & ((2 << lane_numbers) - 1));
        const columns16 after = look_up(load(sums), load(sums + 16), passed);
        const columns16 before = slide<1>(all(sums[0]), after);
        store_masked(bytes + i, size - i < 64 ? (word{1} << (size - i)) - 1 : ~word{0},
                     transform(bytes64(after ^ before ^ (before >> 31)), reversal));
        sums += std::popcount(busy & 0xFFFFU);
    }
}

} // namespace x86

[[gnu::target("avx512bw,avx512vpopcntdq,gfni")]] inline void
paint_changes(avx512_tag /*set*/, std::span<const column> changes, std::size_t width, bool invert,
              std::uint8_t* row) noexcept {
    using namespace x86;
    if (width <= 128 || changes.size() < 16) {
        // The vectors' long chain of steps takes more time than a few stores.
        paint_changes(portable_tag{}, changes, width, invert, row);
        return;
    }
    const std::size_t size = packed_size(width);
    columns16 sum = all(invert ? -1 : 0);
    std::array<column, span_cells + 32> sums;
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
