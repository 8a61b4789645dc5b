#pragma once

#include <pelpipe/bits/detail/arm/vectors.hpp>
#include <pelpipe/bits/detail/paint_changes.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace arm {

/// Paints a row from its changing elements by a prefix XOR, with no branch on any run.
///
/// The row is cut into cells of a word. A changing element becomes a mask that flips the pels from
/// it to the end of its cell, and a *sum* is the XOR of all masks so far, whatever their cells. A
/// cell's pels are the sum after it XOR the sum before it, inverted if it starts black. Every mask
/// flips the last pel, so the sum before has that colour there. x86/paint_changes.hpp has an
/// example.
struct cell_sums {
    /// They are on the stack. This is enough for A3 at 600 dpi.
    static constexpr std::size_t most_cells = 128;

    std::array<bool, most_cells> busy{}; ///< Whether a cell has any changing element,
    std::array<word, most_cells> after;  ///< and if so, the sum after it.

    explicit cell_sums(std::span<const column> changes) noexcept {
        word sum = 0;
        // Each changing element overwrites the sum of its cell, so the last one's stays.
        const auto add = [&](column x) {
            const std::size_t cell = static_cast<std::size_t>(x) / word_bits;
            sum ^= pels_from(x);
            after[cell] = sum;
            busy[cell] = true;
        };
        const std::span rest = changes.last(changes.size() % 4);
        for (const column* next = changes.data(); next != rest.data(); next += 4) {
            const std::array four{next[0], next[1], next[2], next[3]};
            add(four[0]);
            add(four[1]);
            add(four[2]);
            add(four[3]);
        }
        for (const column x : rest) {
            add(x);
        }
    }

    /// The sums after `cell` and the next, from those after the two before. A cell that is not busy
    /// has the sum of the one before it.
    [[nodiscard]] words2 after_pair(std::size_t cell, words2 previous) const noexcept {
        std::int16_t both = 0;
        words2 sums;
        std::memcpy(&both, &busy[cell], sizeof both);
        std::memcpy(&sums, &after[cell], sizeof sums);
        const auto flags = words2(halves8{} + both);
        const auto is_busy = words2((flags & words2{0x00FF, 0xFF00}) != 0);
        const auto busy_so_far = words2((flags & words2{0x00FF, 0xFFFF}) != 0);
        const words2 within_pair = select(is_busy, sums, words2{sums[0], sums[0]});
        return select(busy_so_far, within_pair, words2{previous[1], previous[1]});
    }
};

/// Not inlined, so that the rows that take the portable form do not pay for its stack frame.
[[gnu::noinline]] inline void paint_by_sums(std::span<const column> changes, std::size_t width,
                                            bool invert, std::uint8_t* row) noexcept {
    const std::size_t size = packed_size(width);
    const std::size_t last = (size - 1) / sizeof(bytes16) * 2; // The first cell of the last pair.
    const cell_sums sums{changes};
    const bytes16 white = all(invert ? 0xFF : 0);
    words2 previous{};
    const auto paint_pair = [&](std::size_t cell) {
        const words2 after = sums.after_pair(cell, previous);
        const words2 before = slide(previous, after);
        const auto starts_black = words2((before & 1) != 0);
        previous = after;
        return bytes_of(after ^ before ^ starts_black) ^ white;
    };
    for (std::size_t cell = 0; cell < last; cell += 2) {
        store(row + (cell * sizeof(word)), paint_pair(cell));
    }
    const bytes16 pels = paint_pair(last);
    std::memcpy(row + (last * sizeof(word)), &pels, size - (last * sizeof(word)));
    row[size - 1] &= last_byte_mask(width);
}

} // namespace arm

inline void paint_changes(neon_tag /*set*/, std::span<const column> changes, std::size_t width,
                          bool invert, std::uint8_t* row) noexcept {
    // The sums cost less for each changing element, but more for each row and cell. This many
    // elements make up for those in llvm-mca's models of the Cortex-A53 and A72.
    constexpr std::size_t for_a_row = 32;
    constexpr std::size_t for_a_cell = 3;
    if (changes.size() >= for_a_row + (for_a_cell * (width / word_bits)) &&
        width <= arm::cell_sums::most_cells * word_bits) {
        arm::paint_by_sums(changes, width, invert, row);
    } else {
        paint_changes(portable_tag{}, changes, width, invert, row);
    }
}

} // namespace pelpipe::detail

#endif
