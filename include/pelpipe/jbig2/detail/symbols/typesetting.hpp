#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/jbig2/detail/symbols/first_symbols.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

/// A text region places each symbol by the bottom left corner of its bitmap, from the right edge of
/// the one before. So each symbol gets a white margin, as a piece of type has: then a "p" stands as
/// high as an "a", and all gaps within a word are about the same.
///
///     +-----+-----+-----+
///     | ##  | ### |  #  |
///     | # # | # # | ### |
///     | ### | ### |  ## |
///     |     | #   |     |
///     +-----+-----+-----+
namespace pelpipe::detail::jb2 {

/// A glyph, and the symbol that it is drawn with.
struct set_glyph {
    laid_shape pels;
    std::size_t symbol = 0;
    int x = 0; ///< Of the symbol's origin, on the page.
    int y = 0;
};

using set_page = std::vector<set_glyph>;

/// The glyphs of each page that have a symbol, in reading order.
template <compiled = compiled::on_use>
std::vector<set_page> set_in_lines(const std::vector<glyph>& glyphs,
                                   const std::vector<symbol>& symbols, std::size_t page_count) {
    std::vector<set_page> pages(page_count);
    for (std::size_t i = 0; i < symbols.size(); ++i) {
        for (const instance member : symbols[i].instances) {
            const glyph& found = glyphs[member.glyph];
            pages[found.page].push_back({{&found.pels, member.shift},
                                         i,
                                         found.origin.dx - member.shift.dx,
                                         found.origin.dy - member.shift.dy});
        }
    }
    for (set_page& page : pages) {
        // To `put_in_reading_order`, each glyph is a class of its own.
        std::vector<placed_glyph> places;
        std::vector<glyph_box> boxes;
        for (const set_glyph& next : page) {
            const frame box = symbols[next.symbol].pels.box().moved(next.x, next.y);
            places.push_back({box.left, box.top, boxes.size()});
            boxes.push_back({box.width(), box.height()});
        }
        put_in_reading_order(places, boxes);
        const set_page unordered = page;
        for (std::size_t i = 0; i < page.size(); ++i) {
            page[i] = unordered[places[i].class_id];
        }
    }
    return pages;
}

/// The value that has `percent` of `values` below it. There is at least one.
inline int percentile(const std::vector<int>& values, int percent) noexcept {
    // Bisection on the value takes few steps, since they are distances of a few pels.
    const std::size_t rank = (values.size() - 1) * static_cast<std::size_t>(percent) / 100;
    int low = values[0];
    int high = values[0];
    for (const int value : values) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    while (low < high) {
        const int middle = low + ((high - low) / 2);
        std::size_t up_to_middle = 0;
        for (const int value : values) {
            up_to_middle += value <= middle ? 1 : 0;
        }
        if (up_to_middle > rank) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

/// Works out the margins from where the symbols stand. A symbol with its margins is a cell.
template <compiled = compiled::on_use>
class cell_fitter {
public:
    cell_fitter(const std::vector<symbol>& symbols, const std::vector<set_page>& pages)
        : symbols_(symbols), pages_(pages) {
        for (const symbol& next : symbols) {
            cells_.push_back(next.pels.box());
        }
    }

    /// The cell of each symbol, about its origin. It holds all of that symbol's glyphs.
    std::vector<frame> run() {
        std::vector<frame> needed = cells_;
        std::vector<int> heights;
        for (const set_page& page : pages_) {
            for (const set_glyph& next : page) {
                needed[next.symbol] = needed[next.symbol].joined(next.pels.box());
                heights.push_back(cells_[next.symbol].height());
            }
        }
        letter_height_ = percentile(heights, 50);
        constexpr int passes = 3;
        for (int pass = 0; pass < passes; ++pass) {
            fit_baselines();
            fit_sides(&frame::right);
            fit_sides(&frame::left);
        }
        // So far the edges may cut through the ink. All move out alike, until few do.
        constexpr int side_percent = 95;
        constexpr int bottom_percent = 98;
        const int left = shortfall(needed, &frame::left, -1, side_percent);
        const int right = shortfall(needed, &frame::right, 1, side_percent);
        const int bottom = shortfall(needed, &frame::bottom, 1, bottom_percent);
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const frame cell = cells_[i];
            cells_[i] = needed[i].joined(
                {cell.left - left, cell.top, cell.right + right, cell.bottom + bottom});
        }
        return are_modest(needed) ? cells_ : needed;
    }

private:
    using edge = int frame::*;

    [[nodiscard]] frame placed(const set_glyph& next) const noexcept {
        return cells_[next.symbol].moved(next.x, next.y);
    }
    /// Whether `b` goes on from `a` in the same line, with at most a few letters between.
    [[nodiscard]] bool follows(const set_glyph& a, const set_glyph& b) const noexcept {
        return b.x >= a.x && b.x - a.x < 8 * letter_height_ &&
               std::abs(b.y - a.y) < letter_height_ + (letter_height_ / 4);
    }

    /// Moves that edge of each cell by the median of its `moves`.
    void move_edges(edge side, const std::vector<std::vector<int>>& moves) {
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (!moves[i].empty()) {
                const int own = symbols_[i].pels.box().*side;
                const int most = letter_height_ + (letter_height_ / 2);
                cells_[i].*side =
                    std::clamp(cells_[i].*side + percentile(moves[i], 50), own - most, own + most);
            }
        }
    }

    /// Brings the bottom of each cell to where its neighbours have theirs.
    void fit_baselines() {
        constexpr std::size_t reach = 4; // Glyphs to either side.
        std::vector<std::vector<int>> moves(cells_.size());
        std::vector<int> bottoms;
        for (const set_page& page : pages_) {
            for (std::size_t i = 0; i < page.size(); ++i) {
                bottoms.clear();
                for (std::size_t j = i - std::min(i, reach);
                     j < std::min(i + reach + 1, page.size()); ++j) {
                    if (follows(page[std::min(i, j)], page[std::max(i, j)])) {
                        bottoms.push_back(placed(page[j]).bottom);
                    }
                }
                if (bottoms.size() > 2) {
                    moves[page[i].symbol].push_back(percentile(bottoms, 50) -
                                                    placed(page[i]).bottom);
                }
            }
        }
        move_edges(&frame::bottom, moves);
    }

    /// Moves the left or the right edge of each cell, so that its usual gap is that of all cells.
    void fit_sides(edge side) {
        std::vector<std::vector<int>> moves(cells_.size());
        std::vector<int> gaps;
        std::vector<std::size_t> owners;
        for (const set_page& page : pages_) {
            for (std::size_t i = 1; i < page.size(); ++i) {
                if (follows(page[i - 1], page[i])) {
                    gaps.push_back(placed(page[i]).left - placed(page[i - 1]).right);
                    owners.push_back(page[side == &frame::left ? i : i - 1].symbol);
                }
            }
        }
        if (gaps.empty()) {
            return;
        }
        constexpr int usual_percent = 40; // The median of those within words.
        const int usual = percentile(gaps, usual_percent);
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            // A gap that is off by more than a third of a letter is a space between words.
            if (const int excess = gaps[i] - usual; 3 * std::abs(excess) <= letter_height_) {
                moves[owners[i]].push_back(side == &frame::left ? -excess : excess);
            }
        }
        move_edges(side, moves);
    }

    /// How far that edge of all cells must move outwards, for `percent` of the glyphs to be inside.
    [[nodiscard]] int shortfall(const std::vector<frame>& needed, edge side, int outwards,
                                int percent) const {
        std::vector<int> distances;
        for (const set_page& page : pages_) {
            for (const set_glyph& next : page) {
                distances.push_back(outwards *
                                    (needed[next.symbol].*side - cells_[next.symbol].*side));
            }
        }
        return std::min(percentile(distances, percent), letter_height_);
    }

    /// Whether the margins add little enough to a decoder's work. They can fail to where a few
    /// large letters stand among many specks.
    [[nodiscard]] bool are_modest(const std::vector<frame>& needed) const noexcept {
        constexpr std::int64_t most_growth = 3;
        constexpr std::int64_t free_pels = 1 << 22;
        const auto excess = [&](std::size_t i) {
            return cells_[i].area() - (most_growth * needed[i].area());
        };
        std::int64_t in_dictionary = 0;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            in_dictionary += excess(i);
        }
        std::int64_t worst = in_dictionary;
        for (const set_page& page : pages_) {
            std::int64_t in_page = 0;
            for (const set_glyph& next : page) {
                in_page += excess(next.symbol);
            }
            worst = std::max(worst, in_page);
        }
        return worst < free_pels;
    }

    const std::vector<symbol>& symbols_;
    const std::vector<set_page>& pages_;
    std::vector<frame> cells_;
    int letter_height_ = 0;
};

} // namespace pelpipe::detail::jb2
