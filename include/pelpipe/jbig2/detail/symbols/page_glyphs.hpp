#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/detail/glyphs/find_layout.hpp>
#include <pelpipe/jbig2/detail/symbols/sketch.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail::jb2 {

/// Some of a page's black pels that could be drawn as one instance of a symbol.
struct glyph {
    shape pels;
    sketch look;
    std::size_t page = 0;
    pel_offset origin{0, 0}; ///< From the page's top left corner.
};

/// Picks the connected components of a page that could be print. It differs from the search for
/// `archive` in that small marks count too, and a glyph takes in its broken pieces and its dot.
template <compiled = compiled::on_use>
class glyph_finder {
public:
    explicit glyph_finder(bilevel_view page)
        : tiles_across_((page.width() / tile_side) + 1),
          crowds_(tiles_across_ * ((page.height() / tile_side) + 1)) {
        const std::vector<pel_offset> periods = find_periods(page);
        // Boxes can nest, so their area needs a bound.
        glyph_budget budget{page.size().area()};
        component_finder{page}.each_component(max_runs, [&](std::span<const black_run> runs) {
            component_geometry box{runs};
            if (++crowd_around(box) > most_in_tile || !fits(box) ||
                !budget.spend({box.width(), box.height()}, false)) {
                return;
            }
            box.find_centroid(runs);
            if (is_speck(box) ||
                (stands_alone(page, box) && !is_halftone_dot(page, box, periods))) {
                parts_.push_back({box, {runs.begin(), runs.end()}});
            }
        });
    }

    /// Adds the glyphs to `found`, as those of page `number`.
    void move_into(std::vector<glyph>& found, std::size_t number) {
        std::erase_if(parts_,
                      [&](const part& next) { return crowd_around(next.box) > most_in_tile; });
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            join_to_host(i);
        }
        std::erase_if(parts_,
                      [](const part& next) { return next.runs.empty() || is_speck(next.box); });
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            if (!join_to_stem(i)) {
                placed_shape made = shape_of(parts_[i].runs);
                const sketch look{made.pels};
                found.push_back({std::move(made.pels), look, number, made.origin});
            }
        }
    }

private:
    struct part {
        component_geometry box; ///< Of its own component.
        /// With those that it has taken in. The first is in the top row.
        std::vector<black_run> runs;
    };

    /// Eight a row, at full height.
    static constexpr std::size_t max_runs = 8 * std::size_t{max_glyph_side};
    /// How far a piece may stick out of the box of the glyph that it belongs to.
    static constexpr int piece_reach = 1;
    /// How many parts are searched for one's neighbour. It is more than a line of print has.
    static constexpr std::size_t most_tried = 256;
    /// A tile with more components than `most_in_tile` is part of a dithered picture.
    static constexpr std::size_t tile_side = 32;
    static constexpr int most_in_tile = 12;

    static bool fits(const component_geometry& box) noexcept {
        return std::max(box.width(), box.height()) <= max_glyph_side;
    }

    /// By itself, a speck is cheaper to code than to point out.
    static bool is_speck(const component_geometry& box) noexcept {
        return box.width() + box.height() < 5;
    }

    std::uint16_t& crowd_around(const component_geometry& box) noexcept {
        return crowds_[(static_cast<std::size_t>(box.top) / tile_side * tiles_across_) +
                       (static_cast<std::size_t>(box.left) / tile_side)];
    }

    /// Whether a piece is in or at the box of a larger part, and so has probably broken off it.
    static bool is_piece_of(const component_geometry& piece,
                            const component_geometry& host) noexcept {
        return 2 * piece.black_pels < host.black_pels && piece.left >= host.left - piece_reach &&
               piece.right <= host.right + piece_reach && piece.top >= host.top - piece_reach &&
               piece.bottom <= host.bottom + piece_reach;
    }

    /// If a part is a piece of another, moves its runs there.
    void join_to_host(std::size_t at) {
        part& piece = parts_[at];
        std::size_t end = at;
        while (end < std::min(parts_.size(), at + most_tried) &&
               parts_[end].box.top <= piece.box.top + piece_reach) {
            ++end;
        }
        for (std::size_t i = end; i-- > at - std::min(at, most_tried);) {
            part& host = parts_[i];
            if (is_piece_of(piece.box, host.box) && !host.runs.empty()) {
                const bool is_higher = piece.runs[0].y < host.runs[0].y;
                host.runs.insert(is_higher ? host.runs.begin() : host.runs.end(),
                                 piece.runs.begin(), piece.runs.end());
                piece.runs.clear();
                return;
            }
        }
    }

    /// Whether two parts have the proportions of an i, and one is above the other.
    static bool is_above_stem(const component_geometry& dot,
                              const component_geometry& stem) noexcept {
        const bool is_round = 2 * dot.width() <= 3 * dot.height();
        const bool is_narrow = stem.width() <= 3 * dot.width();
        const bool is_tall =
            2 * stem.height() >= 5 * dot.height() && stem.height() <= 8 * dot.height();
        return is_round && is_narrow && is_tall && stem.top >= dot.bottom &&
               dot.centre_x >= stem.left && dot.centre_x <= stem.right;
    }

    /// If a part is a dot, adds it to the later part that it stands over.
    bool join_to_stem(std::size_t at) {
        const part& dot = parts_[at];
        const int lowest_top = dot.box.bottom + (3 * dot.box.height() / 2);
        const std::size_t end = std::min(parts_.size(), at + most_tried);
        for (std::size_t i = at + 1; i < end && parts_[i].box.top <= lowest_top; ++i) {
            part& stem = parts_[i];
            if (is_above_stem(dot.box, stem.box) && stem.runs[0].y >= dot.runs[0].y) {
                std::vector<black_run> runs = dot.runs;
                runs.insert(runs.end(), stem.runs.begin(), stem.runs.end());
                if (fits(component_geometry{runs})) {
                    stem.runs = std::move(runs);
                    return true;
                }
            }
        }
        return false;
    }

    std::vector<part> parts_; ///< From the top down.
    std::size_t tiles_across_;
    std::vector<std::uint16_t> crowds_; ///< The components that start in each tile.
};

} // namespace pelpipe::detail::jb2
