#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The words that hold `width` pels.
constexpr std::size_t words_for(std::size_t width) noexcept {
    return (width + word_bits - 1) / word_bits;
}

/// A word loaded from `max_reach` to the left of a pel holds the neighbours of this many pels: a
/// chunk.
inline constexpr std::size_t chunk_pels = word_bits - (2 * max_reach);

/// Loops over this many words have no branch, so that compilers turn them into vector code.
inline constexpr std::size_t block_words = 8;

/// The words that hold `width` pels, in whole blocks.
constexpr std::size_t block_room(std::size_t width) noexcept {
    return (words_for(width) + block_words - 1) / block_words * block_words;
}

/// Stores `make(i)` for each word of a block. All are made before any is stored, so the compiler
/// need not fear overlap.
template <std::invocable<std::size_t> Make>
void store_block(word* to, Make make) noexcept {
    [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
        const std::array<word, block_words> block{make(I)...};
        ((to[I] = block[I]), ...);
    }(std::make_index_sequence<block_words>{});
}

/// Turns a packed row into words, with zeros after its last pel.
inline void load_row(std::span<const std::uint8_t> row, std::size_t width, word* words) noexcept {
    const std::size_t whole = width / word_bits;
    std::size_t done = 0;
    for (; done + block_words <= whole; done += block_words) {
        store_block(words + done,
                    [&](std::size_t i) { return load_word(row.data() + (8 * (done + i))); });
    }
    for (; done < whole; ++done) {
        words[done] = load_word(row.data() + (8 * done));
    }
    if (width % word_bits != 0) {
        words[whole] = load_word(row, 8 * whole) & leading_mask(width % word_bits);
    }
}

inline void store_row(const word* words, std::size_t width, std::span<std::uint8_t> row) noexcept {
    const std::size_t whole = width / word_bits;
    for (std::size_t i = 0; i < whole; ++i) {
        store_word(row.data() + (8 * i), words[i]);
    }
    if (width % word_bits != 0) {
        store_word(row, 8 * whole, words[whole] & leading_mask(width % word_bits));
    }
}

/// The 64 pels that lie `dx` to the right of those in `*at`, for `dx` from -63 to 63.
constexpr word shifted_word(const word* at, int dx) noexcept {
    if (dx == 0) {
        return *at;
    }
    return dx > 0 ? (at[0] << dx) | (at[1] >> (64 - dx)) : (at[0] >> -dx) | (at[-1] << (64 + dx));
}

/// The 64 pels from pel `x` of `row` on. It reads the word after that pel's too.
constexpr word bits_from(const word* row, std::size_t x) noexcept {
    const word* at = row + (x / word_bits);
    return (at[0] << (x % word_bits)) | ((at[1] >> 1) >> (63 - (x % word_bits)));
}

/// The present row of a two-level picture and the `Above` rows before it, as words, with white all
/// round them. It starts above the picture: call `next_row` before each row.
template <std::size_t Above>
class recent_rows {
public:
    /// The white words before and after each row.
    static constexpr std::size_t margin = block_words;

    explicit recent_rows(std::size_t width)
        : width_(width), words_(((Above + 1) * (words_for(width) + margin)) + margin) {
        for (std::size_t up = 0; up <= Above; ++up) {
            starts_[up] = margin + (up * (words_for(width) + margin));
        }
    }

    /// Moves down to a white row, for a decoder to fill in.
    void next_row() noexcept {
        rotate();
        std::fill_n(row(), words_for(width_), word{0});
    }
    /// Moves down to a row that is known.
    void next_row(std::span<const std::uint8_t> packed) noexcept {
        rotate();
        load_row(packed, width_, row());
    }
    /// Copies out the present row.
    void store(std::span<std::uint8_t> packed) const noexcept { store_row(row(0), width_, packed); }

    [[nodiscard]] std::size_t width() const noexcept { return width_; }
    [[nodiscard]] word* row() noexcept { return words_.data() + starts_[0]; }
    [[nodiscard]] const word* row(std::size_t up) const noexcept {
        return words_.data() + starts_[up];
    }

    /// One pel, which may be up to `margin` words outside the picture.
    [[nodiscard]] bool pel(std::ptrdiff_t x, std::size_t up) const noexcept {
        return ((row(up)[x >> 6] << (x & 63)) >> 63) != 0;
    }
    /// Sets a pel of the present row that is still white.
    void set(std::size_t x, bool black) noexcept {
        row()[x / word_bits] |= word{black} << (63 - (x % word_bits));
    }

    /// The neighbour at `at` of each of the 64 pels in word `index` of the present row.
    [[nodiscard]] word neighbours(std::size_t index, pel_offset at) const noexcept {
        return shifted_word(row(static_cast<std::size_t>(-at.dy)) + index, at.dx);
    }

private:
    void rotate() noexcept {
        const std::size_t oldest = starts_[Above];
        for (std::size_t up = Above; up > 0; --up) {
            starts_[up] = starts_[up - 1];
        }
        starts_[0] = oldest;
    }

    std::size_t width_;
    std::vector<word> words_;
    std::array<std::size_t, Above + 1> starts_{};
};

} // namespace pelpipe::detail
