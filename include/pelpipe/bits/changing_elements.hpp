#pragma once

#include <pelpipe/bits/dispatch.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace pelpipe {

/// The place of a pel in its row.
using column = std::int32_t;

/// The entries beyond the last changing element that the kernels may read or overwrite.
inline constexpr std::size_t changes_slack = 80;

/// The changing elements among 64 pels. The low bit of `before` is the pel to their left.
constexpr word changes_in(word pels, word before) noexcept {
    return pels ^ ((pels >> 1) | (before << 63));
}

namespace detail {

/// Lists the places of the set bits of a word whose leftmost bit is at `x`, and counts them.
inline std::size_t list_set_bits(word bits, std::size_t x, column* places) noexcept {
    std::size_t count = 0;
    for (bits = reverse_bits(bits); bits != 0; bits &= bits - 1) {
        places[count++] = static_cast<column>(x) + std::countr_zero(bits);
    }
    return count;
}

inline std::size_t find_changes(portable_tag /*set*/, const std::uint8_t* row, std::size_t width,
                                bool invert, column* changes) noexcept {
    const std::span<const std::uint8_t> bytes{row, packed_size(width)};
    column* next = changes;
    word before = invert ? 1 : 0;
    for (std::size_t x = 0; x < width; x += word_bits) {
        const word pels = load_word(bytes, x / 8);
        next += list_set_bits(changes_in(pels, before) & leading_mask(width - x), x, next);
        before = pels;
    }
    return static_cast<std::size_t>(next - changes);
}

inline void paint_changes(portable_tag /*set*/, std::span<const column> changes, std::size_t width,
                          bool invert, std::uint8_t* row) noexcept {
    const std::span<std::uint8_t> bytes{row, packed_size(width)};
    std::memset(row, 0, bytes.size());
    for (const column x : changes) {
        row[x >> 3] ^= static_cast<std::uint8_t>(0x80U >> (x & 7));
    }
    word colour = invert ? ~word{0} : 0;
    for (std::size_t x = 0; x < width; x += word_bits) {
        const word pels = prefix_xor(load_word(bytes, x / 8)) ^ colour;
        colour = word{0} - (pels & 1);
        store_word(bytes, x / 8, pels & leading_mask(width - x));
    }
}

} // namespace detail

/// Lists the changing elements of a packed row: the pels that differ from the one before, with a
/// white pel imagined before the first. `changes` has room for `width + changes_slack` entries.
/// Returns how many there are.
inline std::size_t find_changes(std::span<const std::uint8_t> row, std::size_t width,
                                std::span<column> changes, kernels set = best_kernels()) noexcept {
    return detail::dispatch(usable_kernels(set), [&](auto tag) {
        return detail::find_changes(tag, row.data(), width, false, changes.data());
    });
}

/// The inverse of `find_changes`. The changes rise strictly and are less than `width`.
inline void paint_changes(std::span<const column> changes, std::size_t width,
                          std::span<std::uint8_t> row, kernels set = best_kernels()) noexcept {
    if (width != 0) {
        detail::dispatch(usable_kernels(set), [&](auto tag) {
            detail::paint_changes(tag, changes, width, false, row.data());
        });
    }
}

} // namespace pelpipe
