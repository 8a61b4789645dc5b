#pragma once

#include <pelpipe/bits/detail/row_deinterleaver.hpp>
#include <pelpipe/bits/detail/row_packer.hpp>
#include <pelpipe/core/detail/compiled.hpp>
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
/// A band is as many rows as the matrix is high. In a band, the pels under one cell of the matrix
/// form a segment, and each line of the result holds as many segments as the matrix is wide, by
/// rising level. The leftover columns, beyond the last whole block, stay at the right and are
/// sorted by level among themselves. With a matrix of one row whose levels are 2 0 1:
///
///     a0 b0 c0  a1 b1 c1  a2 b2    becomes    b0 b1  c0 c1  a0 a1  b2 a2
///
/// `reorder` has `row_deinterleaver` split a batch of bands into a table of segments, and packs
/// each line from that table. `restore` takes the same steps backwards.
template <compiled = compiled::on_use>
class interleaver {
public:
    interleaver(matrix_view matrix, interleaving reach, std::size_t width,
                kernels set = best_kernels())
        : matrix_(matrix), reach_(reach), blocks_(width / matrix.size().width),
          leftover_(width % matrix.size().width), kernels_(usable_kernels(set)),
          deinterleaver_(matrix.size().width, width, set) {}

    [[nodiscard]] std::size_t band_height() const noexcept { return matrix_.size().height; }

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        for_each_batch(from.size(), [&](const batch& bands, word_lanes& table) {
            deinterleaver_.deinterleave(from.rows(bands.top, bands.lines), table);
            for_each_line(bands, [&](std::size_t y, line_sources line) {
                pack_line(table, line, to.row(y));
            });
        });
    }

    void restore(bilevel_view from, mutable_bilevel_view to) const {
        for_each_batch(from.size(), [&](const batch& bands, word_lanes& table) {
            for_each_line(bands, [&](std::size_t y, line_sources line) {
                unpack_segments(from.row(y), line, table);
            });
            // Unpacking a segment overwrites the place of its leftover pel, so those come second.
            if (leftover_ != 0) {
                for_each_line(bands, [&](std::size_t y, line_sources line) {
                    unpack_leftovers(from.rows(y, 1), line, table);
                });
            }
            deinterleaver_.interleave(table, to.rows(bands.top, bands.lines));
        });
    }

private:
    /// 8 KiB, so that a batch of bands stays in the first-level cache.
    static constexpr std::size_t cached_pels = 65536;

    /// Bands of one height that are deinterleaved together, and the cells in their order.
    struct batch {
        std::size_t top = 0;
        std::size_t lines = 0;
        std::size_t height = 0; ///< Of a band.
        /// With `interleaving::picture`, the first lines of all whole bands come first, then their
        /// second lines, and so on. This is then the number of those bands, and otherwise 0.
        std::size_t gathered_bands = 0;
        std::vector<pel_place> segments;
        std::vector<pel_place> leftovers;
    };

    /// What one line of the result holds. Its band starts at row `top` of the table.
    struct line_sources {
        std::size_t top = 0;
        std::span<const pel_place> segments;
        std::span<const pel_place> leftovers;
    };

    /// The cells of the top left `part` of the matrix, in the order that they are sent.
    [[nodiscard]] std::vector<pel_place> cells_in_order(extent part) const {
        const auto width = static_cast<std::uint32_t>(matrix_.size().width);
        std::vector<std::uint32_t> cells(part.width * part.height);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            cells[i] = static_cast<std::uint32_t>((i / part.width * width) + (i % part.width));
        }
        const std::size_t sorted_together =
            reach_ == interleaving::line ? part.width : cells.size();
        for (std::size_t i = 0; i < cells.size(); i += sorted_together) {
            sort_by_level(std::span{cells}.subspan(i, sorted_together), matrix_.levels());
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
        const std::size_t batch_bands = (cached_pels / height / (size.width + 1)) + 1;
        const std::size_t batch_lines = height * batch_bands;
        word_lanes table = deinterleaver_.table(std::min(batch_lines, size.height));
        const auto visit_rows = [&](std::size_t top, std::size_t bottom, std::size_t band,
                                    bool gather) {
            batch bands{.height = band,
                        .gathered_bands = gather ? bottom / band : 0,
                        .segments = cells_in_order({matrix_.size().width, band}),
                        .leftovers = cells_in_order({leftover_, band})};
            for (bands.top = top; bands.top < bottom; bands.top += batch_lines) {
                bands.lines = std::min(batch_lines, bottom - bands.top);
                visit(bands, table);
            }
        };
        visit_rows(0, whole, height, reach_ == interleaving::picture);
        visit_rows(whole, size.height, size.height - whole, false); // A last, short band.
    }

    /// Calls `visit(y, sources)` for each line `y` of the result that the batch makes.
    template <std::invocable<std::size_t, line_sources> Visit>
    void for_each_line(const batch& bands, Visit visit) const {
        const std::size_t width = matrix_.size().width;
        dispatch_to_avx2(kernels_, [&](auto /*set*/) {
            for (std::size_t line = 0; line < bands.height; ++line) {
                const auto segments = std::span{bands.segments}.subspan(line * width, width);
                const auto leftovers =
                    std::span{bands.leftovers}.subspan(line * leftover_, leftover_);
                const bool gathered = bands.gathered_bands != 0;
                std::size_t y = gathered
                                    ? (line * bands.gathered_bands) + (bands.top / bands.height)
                                    : bands.top + line;
                for (std::size_t top = 0; top < bands.lines; top += bands.height) {
                    visit(y, line_sources{top, segments, leftovers});
                    y += gathered ? 1 : bands.height;
                }
            }
        });
    }

    /// A leftover pel is the one after the segment in its phase.
    [[nodiscard]] word& word_of_leftover(word_lanes& table, std::size_t top,
                                         pel_place cell) const noexcept {
        return deinterleaver_.phase(table, cell.x, top + cell.y)[blocks_ / word_bits];
    }

    void pack_line(word_lanes& table, line_sources line,
                   std::span<std::uint8_t> row) const noexcept {
        row_packer packer{row};
        for (const pel_place cell : line.segments) {
            packer.put(deinterleaver_.phase(table, cell.x, line.top + cell.y), blocks_);
        }
        for (const pel_place cell : line.leftovers) {
            const word pel = word_of_leftover(table, line.top, cell) << (blocks_ % word_bits);
            packer.put({&pel, 1}, 1);
        }
        packer.finish();
    }

    void unpack_segments(std::span<const std::uint8_t> row, line_sources line,
                         word_lanes& table) const noexcept {
        std::size_t x = 0;
        for (const pel_place cell : line.segments) {
            unpack_row(row, x, deinterleaver_.phase(table, cell.x, line.top + cell.y));
            x += blocks_;
        }
    }

    void unpack_leftovers(bilevel_view row, line_sources line, word_lanes& table) const noexcept {
        const word bit = leading_mask(1) >> (blocks_ % word_bits);
        std::size_t x = row.width() - leftover_;
        for (const pel_place cell : line.leftovers) {
            word& pels = word_of_leftover(table, line.top, cell);
            pels = (pels & ~bit) | (row(x++, 0) ? bit : 0);
        }
    }

    matrix_view matrix_;
    interleaving reach_;
    std::size_t blocks_;   ///< Whole ones in a line, and so the length of a segment.
    std::size_t leftover_; ///< The columns beyond them.
    kernels kernels_;
    row_deinterleaver<> deinterleaver_;
};

} // namespace pelpipe::detail
