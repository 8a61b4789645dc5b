#pragma once

#include <pelpipe/bits/detail/row_deinterleaver.hpp>
#include <pelpipe/bits/detail/row_packer.hpp>
#include <pelpipe/core/detail/pel_place.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/orderers/detail/dither/level_order.hpp>
#include <pelpipe/orderers/interleaving.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// Judice's bit interleaving, for pictures of one width. The matrix's levels must outlive it.
///
/// In a band, the pels under one cell of the matrix form a segment, and each
/// line of the result holds as many segments as the matrix is wide, by rising level. The columns
/// beyond the last whole block stay at the right, and are sorted by level among themselves.
class interleaver {
public:
    interleaver(matrix_view matrix, interleaving reach, std::size_t width,
                kernels set = best_kernels())
        : matrix_(matrix), reach_(reach), blocks_(width / matrix.size().width),
          extra_(width % matrix.size().width), kernels_(usable_kernels(set)),
          deinterleaver_(matrix.size().width, width, set) {}

    [[nodiscard]] std::size_t band_height() const noexcept { return matrix_.size().height; }

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        for_each_batch(from.size(), [&](const batch& bands, word_lanes& table) {
            deinterleaver_.deinterleave(from.rows(bands.top, bands.lines), table);
            for_each_line(bands,
                          [&](std::size_t y, line_sources line) { join(table, line, to.row(y)); });
        });
    }

    void restore(bilevel_view from, mutable_bilevel_view to) const {
        for_each_batch(from.size(), [&](const batch& bands, word_lanes& table) {
            for_each_line(
                bands, [&](std::size_t y, line_sources line) { split(from.row(y), line, table); });
            if (extra_ != 0) {
                for_each_line(bands, [&](std::size_t y, line_sources line) {
                    split_extra(from.rows(y, 1), line, table);
                });
            }
            deinterleaver_.interleave(table, to.rows(bands.top, bands.lines));
        });
    }

private:
    /// A batch of bands stays in the first-level cache.
    static constexpr std::size_t cached_pels = 65536;

    /// Bands of one height that are deinterleaved together, and the cells in their order.
    struct batch {
        std::size_t top = 0;
        std::size_t lines = 0;
        std::size_t height = 0; ///< Of a band.
        std::size_t spread = 0; ///< The number of bands whose like lines are gathered, if any.
        std::vector<pel_place> segments;
        std::vector<pel_place> extras;
    };

    /// What one line of the result holds. Its band starts at row `top` of the table.
    struct line_sources {
        std::size_t top = 0;
        std::span<const pel_place> segments;
        std::span<const pel_place> extras;
    };

    /// The cells of the top left `part` of the matrix, in the order that they are sent.
    [[nodiscard]] std::vector<pel_place> cells_in_order(extent part) const {
        const auto width = static_cast<std::uint32_t>(matrix_.size().width);
        std::vector<std::uint32_t> cells(part.width * part.height);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            cells[i] = static_cast<std::uint32_t>((i / part.width * width) + (i % part.width));
        }
        const std::size_t sorted = reach_ == interleaving::line ? part.width : cells.size();
        for (std::size_t i = 0; i < cells.size(); i += sorted) {
            sort_by_level(std::span{cells}.subspan(i, sorted), matrix_.levels());
        }
        std::vector<pel_place> places(cells.size());
        for (std::size_t i = 0; i < cells.size(); ++i) {
            places[i] = {cells[i] % width, cells[i] / width};
        }
        return places;
    }

    template <std::invocable<const batch&, word_lanes&> Visit>
    void for_each_batch(extent size, Visit visit) const {
        const std::size_t height = band_height();
        const std::size_t whole = size.height - (size.height % height);
        const std::size_t most = height * ((cached_pels / height / (size.width + 1)) + 1);
        word_lanes table = deinterleaver_.table(std::min(most, size.height));
        const auto cover = [&](std::size_t top, std::size_t bottom, std::size_t band, bool spread) {
            batch bands{.height = band,
                        .spread = spread ? bottom / band : 0,
                        .segments = cells_in_order({matrix_.size().width, band}),
                        .extras = cells_in_order({extra_, band})};
            for (bands.top = top; bands.top < bottom; bands.top += most) {
                bands.lines = std::min(most, bottom - bands.top);
                visit(bands, table);
            }
        };
        cover(0, whole, height, reach_ == interleaving::picture);
        cover(whole, size.height, size.height - whole, false);
    }

    template <std::invocable<std::size_t, line_sources> Visit>
    void for_each_line(const batch& bands, Visit visit) const {
        const std::size_t width = matrix_.size().width;
        dispatch_to_avx2(kernels_, [&](auto /*set*/) {
            for (std::size_t line = 0; line < bands.height; ++line) {
                const auto segments = std::span{bands.segments}.subspan(line * width, width);
                const auto extras = std::span{bands.extras}.subspan(line * extra_, extra_);
                std::size_t y = bands.spread == 0
                                    ? bands.top + line
                                    : (line * bands.spread) + (bands.top / bands.height);
                for (std::size_t top = 0; top < bands.lines; top += bands.height) {
                    visit(y, line_sources{top, segments, extras});
                    y += bands.spread == 0 ? bands.height : 1;
                }
            }
        });
    }

    /// An extra pel is the one after the segment in its phase.
    [[nodiscard]] word& word_of_extra(word_lanes& table, std::size_t top,
                                      pel_place cell) const noexcept {
        return deinterleaver_.phase(table, cell.x, top + cell.y)[blocks_ / word_bits];
    }

    void join(word_lanes& table, line_sources line, std::span<std::uint8_t> row) const noexcept {
        row_packer packer{row};
        for (const pel_place cell : line.segments) {
            packer.put(deinterleaver_.phase(table, cell.x, line.top + cell.y), blocks_);
        }
        for (const pel_place cell : line.extras) {
            const word pel = word_of_extra(table, line.top, cell) << (blocks_ % word_bits);
            packer.put({&pel, 1}, 1);
        }
        packer.finish();
    }

    void split(std::span<const std::uint8_t> row, line_sources line,
               word_lanes& table) const noexcept {
        std::size_t x = 0;
        for (const pel_place cell : line.segments) {
            unpack_row(row, x, deinterleaver_.phase(table, cell.x, line.top + cell.y));
            x += blocks_;
        }
    }

    void split_extra(bilevel_view row, line_sources line, word_lanes& table) const noexcept {
        const word bit = leading_mask(1) >> (blocks_ % word_bits);
        std::size_t x = row.width() - extra_;
        for (const pel_place cell : line.extras) {
            word& pels = word_of_extra(table, line.top, cell);
            pels = (pels & ~bit) | (row(x++, 0) ? bit : 0);
        }
    }

    matrix_view matrix_;
    interleaving reach_;
    std::size_t blocks_; ///< Whole ones in a line, and so the length of a segment.
    std::size_t extra_;  ///< The columns beyond them.
    kernels kernels_;
    row_deinterleaver deinterleaver_;
};

} // namespace pelpipe::detail
