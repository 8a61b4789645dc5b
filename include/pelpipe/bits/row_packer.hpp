#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/word.hpp>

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
        for (const word pels : words.first(count / word_bits)) {
            put_word(pels);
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

/// Fills `words` with the pels of `row` from pel `first` on, then with zeros.
inline void unpack_row(std::span<const std::uint8_t> row, std::size_t first,
                       std::span<word> words) noexcept {
    const std::size_t shift = first % 8;
    std::size_t i = 0;
    for (std::size_t byte = first / 8; i < words.size() && byte + 8 < row.size(); byte += 8) {
        // The second load overlaps the first, and brings the ninth byte.
        words[i++] = (load_word(&row[byte]) << shift) | (load_word(&row[byte + 1]) >> (8 - shift));
    }
    for (; i < words.size(); ++i) {
        words[i] = load_bits(row, first + (i * word_bits));
    }
}

} // namespace pelpipe::detail
