#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace pelpipe::detail {

/// The pels of a word from place `x` on.
constexpr word pels_from(column x) noexcept { return ~word{0} >> (x & 63); }

/// Paints a row white, then stores the word around each changing element. That word is built in a
/// register, so nothing is read back, and only a black run across a whole word takes a branch.
///
/// In every form of this kernel, two changes at one place cancel: the decoder lists such empty runs
/// under `fax_options::keep_empty_runs`.
inline void paint_changes(portable_tag /*set*/, std::span<const column> changes, std::size_t width,
                          bool invert, std::uint8_t* row) noexcept {
    const std::size_t whole_words = width / word_bits;
    const word white = invert ? ~word{0} : 0;
    const auto fill = [=](std::size_t first, std::size_t last, word pels) {
        std::memset(row + (8 * first), static_cast<std::uint8_t>(pels), 8 * (last - first));
    };
    fill(0, whole_words, white);

    std::size_t count = changes.size();
    if (width % word_bits != 0) {
        word pels = 0;
        for (;
             count != 0 && static_cast<std::size_t>(changes[count - 1]) / word_bits == whole_words;
             --count) {
            pels ^= pels_from(changes[count - 1]);
        }
        pels ^= count % 2 != 0 ? ~white : white;
        store_word({row, packed_size(width)}, 8 * whole_words,
                   pels & leading_mask(width % word_bits));
    }

    std::size_t index = 0;
    word pels = white;
    const auto change = [&](column x, word before) {
        const std::size_t next = static_cast<std::uint32_t>(x) / word_bits;
        // Compilers make this a conditional move, so it needs no prediction.
        pels = (next == index ? pels : before) ^ pels_from(x);
        store_word(row + (8 * next), pels);
        index = next;
    };
    for (std::size_t i = 1; i < count; i += 2) {
        change(changes[i - 1], white);
        const std::size_t first = index + 1;
        change(changes[i], ~white);
        if (index > first) [[unlikely]] {
            fill(first, index, ~white);
        }
    }
    if (count % 2 != 0) {
        change(changes[count - 1], white);
        fill(index + 1, whole_words, ~white);
    }
}

} // namespace pelpipe::detail
