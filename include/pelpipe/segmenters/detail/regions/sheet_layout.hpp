#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/regions/even_page.hpp>
#include <pelpipe/segmenters/detail/regions/hidden_print.hpp>
#include <pelpipe/segmenters/detail/regions/lettering.hpp>
#include <pelpipe/segmenters/detail/regions/sheet.hpp>
#include <pelpipe/segmenters/detail/regions/surround.hpp>
#include <pelpipe/segmenters/local_binarizer.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>
#include <vector>

/// The pictures and the print of a printed sheet, however it is lit. The figures were chosen by
/// trial, on scans of books and magazines.
namespace pelpipe::detail::regions {

/// Sets the pels of each cell that is black in `cells`.
template <compiled = compiled::on_use>
void paint_cells(const bilevel_image& cells, bilevel_image& mask) {
    for_each_place(cells.size(), [&](place at) {
        if (cells(at.x, at.y)) {
            ink::for_each_pel(ink::square_at(mask.size(), cell_side, at),
                              [&](std::size_t x, std::size_t y) { mask.set(x, y, true); });
        }
    });
}

template <compiled = compiled::on_use>
struct sheet_layout {
    printed_sheet sheet;
    tones found;         ///< Of the evened page.
    bilevel_image marks; ///< As the binarizer finds them.
    gray_image grounds;  ///< For each cell of the evened page.
    std::vector<box> pictures;
    bilevel_image busy_surround; ///< For each cell. It keeps its tones as a picture does.

    /// Black at the pels that keep their tones.
    [[nodiscard]] bilevel_image gray() const {
        bilevel_image mask{marks.size()};
        paint_boxes(pictures, mask);
        paint_cells(busy_surround, mask);
        return mask;
    }

    /// A mark is ink unless it is lighter than its ground, and any other pel is the nearer of ink
    /// and paper. So a dark box stays dark, and the print in it light. A tint whose print would
    /// vanish that way is gray.
    [[nodiscard]] segmentation classes() const {
        const int halfway = (found.ink + found.paper) / 2;
        segmentation made{marks.size()};
        made.gray = gray();
        paint_cells(
            tints_that_hide_print(sheet.evened, layers::without(marks, made.gray), grounds, found),
            made.gray);
        for_each_place(marks.size(), [&](place at) {
            const int threshold =
                marks(at.x, at.y) ? grounds(at.x / cell_side, at.y / cell_side) : halfway;
            if (sheet.evened(at.x, at.y) < threshold && !made.gray(at.x, at.y)) {
                made.black.set(at.x, at.y, true);
            }
        });
        made.ink = ink::clamped_tone(sheet.negative ? ink::full_tone - found.ink : found.ink);
        made.paper = ink::clamped_tone(sheet.negative ? ink::full_tone - found.paper : found.paper);
        return made;
    }
};

inline bool is_near_paper(int tone, int paper) noexcept {
    constexpr int tones_per_leeway = 8;
    return tones_per_leeway * std::abs(tone - paper) <= paper;
}

/// `paper` is about the paper's tone. A desk may be the larger area, so other tones are ruled out.
template <compiled = compiled::on_use>
std::optional<tones> evened_tones(plane<cell> cells, int paper) {
    constexpr int tones_per_stain = 32; // Evening leaves small stains of this depth.
    for (cell& each : cells.pels()) {
        each.mean = is_near_paper(each.mean, paper) ? each.mean : 0;
    }
    std::optional<tones> found = scanned_tones(cells);
    if (found) {
        found->darkest_paper -= found->paper / tones_per_stain;
    }
    return found;
}

/// The pictures of an evened page, but for what lies `around` the sheet, which has a pel a cell.
template <compiled = compiled::on_use>
std::vector<box> pictures_on_sheet(gray_image page, const plane<cell>& cells, const tones& found,
                                   const bilevel_image& around) {
    constexpr int tones_per_highlight = 14;
    const int highlight =
        found.paper + std::max(found.paper / tones_per_highlight, 2 * found.noise);
    const int mid_tone = (found.ink + found.darkest_paper) / 2;
    for_each_place(cells.size(), [&](place at) {
        // The finder looks for tones between the paper and the ink, so lighter ones become such.
        if (around(at.x, at.y) || cells(at.x, at.y).mean > highlight) {
            const std::uint8_t tone =
                ink::clamped_tone(around(at.x, at.y) ? found.paper : mid_tone);
            ink::for_each_pel(ink::square_at(page.size(), cell_side, at),
                              [&](std::size_t x, std::size_t y) { page(x, y) = tone; });
        }
    });
    return picture_finder{page, describe_cells(page), found}.find();
}

/// Joins the rectangles that were found `before` the page was evened with those found `after`.
/// Evening also pales the soft parts of a true picture, so one from before goes only with reason:
///
/// - It is mostly gone, and came in from the page's edge, as a shadow does.
/// - It is mostly gone, and something other than the sheet had been taken for paper.
/// - It is all gone, and holds print.
template <compiled = compiled::on_use>
std::vector<box> reconciled(const std::vector<box>& before, const std::vector<box>& after,
                            bool same_paper, const panel_finder<>& panels, extent page) {
    constexpr fraction least_left{1, 2};
    constexpr fraction least_picture{1, 400}; // Of the page. Less is a blot.
    bilevel_image covered{page};
    paint_boxes(after, covered);
    std::vector<box> kept;
    for (const box& picture : before) {
        std::uint64_t left = 0;
        ink::for_each_pel(picture,
                          [&](std::size_t x, std::size_t y) { left += covered(x, y) ? 1U : 0U; });
        const bool suspect = touches_edge(picture, page) || !same_paper;
        if (suspect ? at_least(left, least_left, picture.size().area())
                    : left != 0 || !panels.is_panel(picture)) {
            kept.push_back(picture);
        }
    }
    for (const box& picture : after) {
        if (at_least(picture.size().area(), least_picture, page.area()) &&
            !panels.is_panel(picture)) {
            kept.push_back(picture);
        }
    }
    return kept;
}

/// Nothing, if the page is no printed sheet, or is clean and so is known exactly already.
template <compiled = compiled::on_use>
std::optional<sheet_layout<>> find_layout(gray_view page, const even_page& even) {
    std::optional<printed_sheet> sheet = even.clean ? std::nullopt : sheet_finder<>{page}.find();
    if (!sheet) {
        return std::nullopt;
    }
    const plane<cell> cells = describe_cells(sheet->evened);
    const std::optional<tones> found = evened_tones(cells, sheet->paper);
    if (!found) {
        return std::nullopt;
    }
    bilevel_image marks =
        local_binarizer{}.binarize(multichannel_view::planar({page}, ink::full_tone));
    gray_image grounds = grounds_of(sheet->evened, marks, found->paper);
    surround around = find_surround(cells, *found);
    const std::vector<box> after = pictures_on_sheet(sheet->evened, cells, *found, around.all);
    const bool same_paper = !sheet->negative && is_near_paper(even.classes.paper, found->paper);
    std::vector<box> pictures =
        reconciled(even.pictures, after, same_paper, {sheet->evened, marks}, page.size());
    sheet_layout<> layout{std::move(*sheet),   *found,
                          std::move(marks),    std::move(grounds),
                          std::move(pictures), std::move(around.busy)};
    const bilevel_image gray = layout.gray();
    const bool one_picture_after_all =
        layers::count_black(even.classes.gray) == page.size().area() &&
        at_least(layers::count_black(gray), {1, 2}, page.size().area());
    bilevel_image off_paper = gray;
    paint_cells(around.all, off_paper);
    if (one_picture_after_all ||
        !stands_out(layout.sheet.evened, layout.marks, layout.grounds, off_paper) ||
        !has_words(layout.sheet.evened, layers::without(layout.marks, gray), layout.grounds,
                   layout.found.paper)) {
        return std::nullopt;
    }
    return layout;
}

} // namespace pelpipe::detail::regions
