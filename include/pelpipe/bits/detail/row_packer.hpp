#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// Fills a packed row from the left with strings of pels that are held in words.
class row_packer {
public:
    explicit row_packer(std::span<std::uint8_t> row) noexcept : row_(row) {}

    /// Appends the leftmost `count` pels of `words`. The row has room for them.
    void put(std::span<const word> words, std::size_t count) noexcept {
        const std::span<const word> whole = words.first(count / word_bits);
        if (held_ % 8 == 0 && !whole.empty()) {
            put_aligned(whole);
        } else {
            for (const word pels : whole) {
                put_word(pels);
            }
        }
        if (const auto rest = static_cast<unsigned>(count % word_bits); rest != 0) {
            const word pels = words[count / word_bits] & leading_mask(rest);
            if (held_ + rest >= word_bits) {
                put_word(pels);
            } else {
                pending_ |= pels >> held_;
            }
            held_ = (held_ + rest) % word_bits;
        }
    }

    /// Writes the last pels, and zeros in the spare bits.
    void finish() const noexcept { store_word(row_, written_, pending_); }

private:
    /// At a byte boundary, as with every standard fax width, nothing has to be shifted.
    void put_aligned(std::span<const word> whole) noexcept {
        store_word(row_.data() + written_, pending_);
        std::uint8_t* const first = row_.data() + written_ + (held_ / 8);
        std::size_t i = 0;
        for (; i + 2 <= whole.size(); i += 2) {
            store_word(first + (i * sizeof(word)), whole[i]);
            store_word(first + ((i + 1) * sizeof(word)), whole[i + 1]);
        }
        if (i < whole.size()) {
            store_word(first + (i * sizeof(word)), whole[i]);
        }
        written_ += whole.size_bytes();
        pending_ = (whole.back() << 1) << (word_bits - 1 - held_);
    }

    void put_word(word pels) noexcept {
        store_word(row_.data() + written_, pending_ | (pels >> held_));
        written_ += sizeof(word);
        pending_ = (pels << 1) << (word_bits - 1 - held_);
    }

    std::span<std::uint8_t> row_;
    std::size_t written_ = 0;
    word pending_ = 0;
    unsigned held_ = 0;
};

/// Fills `words` with the pels of `row` from pel `first` on, which is within it, then with zeros.
inline void unpack_row(std::span<const std::uint8_t> row, std::size_t first,
                       std::span<word> words) noexcept {
    const std::size_t shift = first % 8;
    const std::uint8_t* const bytes = row.data() + (first / 8);
    const std::size_t inside =
        std::min(words.size(), (row.size() - packed_size(first)) / sizeof(word));
    std::size_t i = 0;
    if (shift == 0) {
        for (; i < inside; ++i) {
            words[i] = load_word(bytes + (i * sizeof(word)));
        }
    }
    for (; i < inside; ++i) {
        // The second load overlaps the first, and brings the ninth byte.
        const std::uint8_t* const at = bytes + (i * sizeof(word));
        words[i] = (load_word(at) << shift) | (load_word(at + 1) >> (8 - shift));
    }
    for (; i < words.size(); ++i) {
        words[i] = load_bits(row, first + (i * word_bits));
    }
}

} // namespace pelpipe::detail
