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
/// The row is cut into cells of one vector. A changing element becomes a mask that flips the pels
/// from it to the end of its cell, and a *sum* is the XOR of all masks so far, whatever their
/// cells. A cell's pels are the sum after it XOR the sum before it, inverted if it starts black.
/// Every mask flips the last pel, so that of the sum before is this colour. x86/paint_changes.hpp
/// has an example.
inline constexpr std::size_t cell_pels = 8 * sizeof(bytes16);
/// The sums are on the stack. This many cells hold an A3 page at 1200 dpi.
inline constexpr std::size_t most_cells = 128;
/// With fewer changing elements than this for each cell, the portable form takes fewer cycles, by
/// bench/arm/run on the CCITT pages.
inline constexpr std::size_t fewest_in_a_cell = 4;

/// For each place in a cell, the packed pels from there on.
alignas(bytes16) inline constexpr auto flips_from = [] {
    std::array<std::array<std::uint8_t, sizeof(bytes16)>, cell_pels> masks{};
    for (std::size_t x = 0; x < cell_pels; ++x) {
        std::uint8_t* const mask = masks[x].data();
        mask[x / 8] = static_cast<std::uint8_t>(0xFFU >> (x % 8));
        for (std::size_t i = (x / 8) + 1; i < sizeof(bytes16); ++i) {
            mask[i] = 0xFF;
        }
    }
    return masks;
}();

} // namespace arm

inline void paint_changes(neon_tag /*set*/, std::span<const column> changes, std::size_t width,
                          bool invert, std::uint8_t* row) noexcept {
    using namespace arm;
    const std::size_t cells = (width + cell_pels - 1) / cell_pels;
    if (cells > most_cells || changes.size() < fewest_in_a_cell * cells) {
        paint_changes(portable_tag{}, changes, width, invert, row);
        return;
    }
    // Each changing element overwrites the sum of its cell, so the last one's stays.
    std::array<bytes16, most_cells> sums;
    std::array<bool, most_cells> busy{};
    bytes16 before = all(invert ? 0xFF : 0);
    bytes16 sum = before;
    const auto add = [&](column change) {
        const std::size_t x = static_cast<std::uint32_t>(change);
        sum ^= load(flips_from[x % cell_pels].data());
        sums[x / cell_pels] = sum;
        busy[x / cell_pels] = true;
    };
    const column* next = changes.data();
    for (const column* const end = next + (changes.size() / 4 * 4); next != end; next += 4) {
        const std::array four{next[0], next[1], next[2], next[3]};
        add(four[0]);
        add(four[1]);
        add(four[2]);
        add(four[3]);
    }
    for (const column change : changes.last(changes.size() % 4)) {
        add(change);
    }

    const auto pels_of = [&](std::size_t cell) {
        const bytes16 after = busy[cell] ? sums[cell] : before;
        const auto starts_black = bytes16((all(before[sizeof before - 1]) & 1) != 0);
        const bytes16 pels = after ^ before ^ starts_black;
        before = after;
        return pels;
    };
    const std::size_t last = cells - 1;
    for (std::size_t cell = 0; cell < last; ++cell) {
        store(row + (cell * sizeof(bytes16)), pels_of(cell));
    }
    const bytes16 pels = pels_of(last);
    const std::size_t size = packed_size(width);
    std::memcpy(row + (last * sizeof pels), &pels, size - (last * sizeof pels));
    row[size - 1] &= last_byte_mask(width);
}

} // namespace pelpipe::detail

#endif
