#pragma once

#include <pelpipe/bits/detail/deinterleaving_swaps.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace pelpipe::detail {

/// Splits rows into phases: phase p has pels p, p + phases, p + 2 * phases and so on. With three:
///
///     row   a0 b0 c0 a1 b1 c1 a2 b2 c2   ->   a0 a1 a2,   b0 b1 b2,   c0 c1 c2
///
/// Every `phases` words of a row are one lane of a `swap_network`, which turns them into one word
/// of each phase. So in the table, the words of a phase of a row end up side by side.
template <compiled = compiled::on_use>
class row_deinterleaver {
public:
    row_deinterleaver(std::size_t phases, std::size_t width, kernels set)
        : phases_(phases), width_(width),
          row_lanes_((width + (phases * word_bits) - 1) / (phases * word_bits)),
          network_(deinterleaving_swaps(phases), set) {}

    /// Room for the phases of this many rows.
    [[nodiscard]] word_lanes table(std::size_t rows) const {
        return {std::bit_ceil(phases_), rows * row_lanes_};
    }

    /// One phase of row `y`.
    [[nodiscard]] std::span<word> phase(word_lanes& table, std::size_t index,
                                        std::size_t y) const noexcept {
        return {table[index] + (y * row_lanes_), row_lanes_};
    }

    void deinterleave(bilevel_view rows, word_lanes& table) const noexcept {
        for_each_word(
            rows, table, [](const std::uint8_t* pels, word& lane) { lane = load_word(pels); },
            [](std::span<const std::uint8_t> row, std::size_t first, word& lane) {
                lane = load_word(row, first);
            });
        network_.apply(permuting::forward, table, rows.height() * row_lanes_);
    }

    /// The inverse of `deinterleave`. It uses up the table.
    void interleave(word_lanes& table, mutable_bilevel_view rows) const noexcept {
        network_.apply(permuting::inverse, table, rows.height() * row_lanes_);
        for_each_word(
            rows, table, [](std::uint8_t* pels, word lane) { store_word(pels, lane); },
            [width = width_](std::span<std::uint8_t> row, std::size_t first, word lane) {
                store_word(row, first, lane & leading_mask(width - (8 * first)));
            });
    }

private:
    /// Calls `whole` for each word of each row with its place in `table`, but `part` for a last
    /// word that the pels do not fill.
    template <class Byte, std::invocable<Byte*, word&> Whole,
              std::invocable<std::span<Byte>, std::size_t, word&> Part>
    void for_each_word(basic_bilevel_view<Byte> rows, word_lanes& table, Whole whole,
                       Part part) const noexcept {
        const std::size_t words = width_ / word_bits;
        const std::size_t phases = phases_;
        const std::size_t row_lanes = row_lanes_;
        // Word w of a row is word w % phases of its lane w / phases. Going down a column of words
        // does that division once for all rows.
        const auto visit_columns = [&]<std::size_t... Next>(std::size_t w,
                                                            std::index_sequence<Next...>) {
            const std::array lanes{(table[(w + Next) % phases] + ((w + Next) / phases))...};
            for (std::size_t y = 0; y < rows.height(); ++y) {
                Byte* const pels = rows.row(y).data() + (w * sizeof(word));
                (whole(pels + (Next * sizeof(word)), lanes[Next][y * row_lanes]), ...);
            }
        };
        // Going down four columns of words at once takes a quarter of the passes over the rows.
        for (std::size_t w = 0; w + 4 <= words; w += 4) {
            visit_columns(w, std::make_index_sequence<4>{});
        }
        for (std::size_t w = words - (words % 4); w < words; ++w) {
            visit_columns(w, std::make_index_sequence<1>{});
        }
        for (std::size_t y = 0; width_ % word_bits != 0 && y < rows.height(); ++y) {
            part(rows.row(y), words * sizeof(word),
                 phase(table, words % phases, y)[words / phases]);
        }
    }

    std::size_t phases_;
    std::size_t width_;
    std::size_t row_lanes_; ///< The lanes that a row takes, and so the words in each phase of it.
    swap_network network_;
};

} // namespace pelpipe::detail
