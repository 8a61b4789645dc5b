#pragma once

#include <pelpipe/core/detail/box.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/core/detail/search.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>
#include <pelpipe/segmenters/detail/regions/pictures.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>
#include <pelpipe/segmenters/segmenter.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

/// The pictures and the print of a page whose paper is taken to have one tone.
namespace pelpipe::detail::regions {

/// Sets the pels inside the boxes, and clears the rest. It sweeps down the page, so that boxes that
/// overlap cost no more than others: `changes[x]` is how many more boxes cover column x of the
/// current row than column x - 1.
inline void paint_boxes(const std::vector<box>& boxes, mutable_bilevel_view mask) {
    struct edge {
        std::size_t y, left, right;
        std::ptrdiff_t change; ///< 1 at a box's top, and -1 at its bottom.
    };
    std::vector<edge> edges;
    for (const box& each : boxes) {
        edges.push_back({each.top, each.left, each.right, 1});
        edges.push_back({each.bottom, each.left, each.right, -1});
    }
    heap_sort(edges, [](const edge& a, const edge& b) { return a.y < b.y; });
    std::vector<std::ptrdiff_t> changes(mask.width() + 1);
    auto next = edges.begin();
    for (std::size_t y = 0; y < mask.height(); ++y) {
        if (y != 0 && (next == edges.end() || next->y != y)) {
            copy_pels(mask.rows(y - 1, 1), mask.rows(y, 1));
            continue;
        }
        for (; next != edges.end() && next->y == y; ++next) {
            changes[next->left] += next->change;
            changes[next->right] -= next->change;
        }
        std::ptrdiff_t covering = 0;
        for (std::size_t x = 0; x < mask.width(); ++x) {
            covering += changes[x];
            mask.set(x, y, covering > 0);
        }
    }
}

/// Outside the pictures, a pel is black if it is nearer to the darkest pel around than to the
/// paper, so that light print survives. Marks with under a third of the ink's contrast are paper.
inline void find_print(gray_view page, const plane<cell>& cells, const tones& found,
                       segmentation& classes) {
    static_assert(cell_side == 8, "a row of a cell is a byte of the page");
    // Chosen by trial. It drops show-through, but also faint pencil.
    constexpr int contrast_divisor = 3;
    const int faintest_contrast = (found.paper - found.ink) / contrast_divisor;
    const int faintest = std::min(found.paper - faintest_contrast, found.darkest_paper - 1);
    for_each_place(cells.size(), [&](place at) {
        if (cells(at.x, at.y).darkest >= found.darkest_paper) {
            return;
        }
        int darkest = 255;
        for_each_around(cells.size(), at, [&](place near) {
            darkest = std::min<int>(darkest, cells(near.x, near.y).darkest);
        });
        if (darkest > faintest - found.tolerance) {
            return;
        }
        const int threshold = (std::max(darkest, found.ink) + found.paper) / 2;
        const gray_view pels = pels_of(page, at);
        for (std::size_t y = 0; y < pels.height(); ++y) {
            unsigned black = 0;
            for (std::size_t x = 0; x < pels.width(); ++x) {
                black |= pels(x, y) <= threshold ? 0x80U >> x : 0U;
            }
            const std::size_t row = (at.y * cell_side) + y;
            classes.black.row(row)[at.x] =
                static_cast<std::uint8_t>(black & ~unsigned{classes.gray.row(row)[at.x]});
        }
    });
}

/// What seemed paper is a sky or a backdrop if it is shaded and the pictures fill most of the page;
/// or if it bears next to no print, and either is shaded or does not surround the pictures.
inline bool is_backdrop(const tones& found, const std::vector<box>& pictures,
                        const segmentation& classes) {
    // Both were chosen by trial.
    constexpr fraction least_print{1, 500};      // Of the pels outside the pictures.
    constexpr fraction least_shaded_paper{1, 4}; // Of the page.
    const extent page = classes.gray.size();
    const std::uint64_t outside_pictures = page.area() - layers::count_black(classes.gray);
    const bool shaded = found.shading > found.tolerance;
    const bool unprinted =
        less_than(layers::count_black(classes.black), least_print, outside_pictures);
    const bool mostly_pictures = less_than(outside_pictures, least_shaded_paper, page.area());
    const bool edge_to_edge = any_of(pictures, [&](const box& each) {
        return each.size().width == page.width || each.size().height == page.height;
    });
    return !found.clean() &&
           ((shaded && mostly_pictures) || (unprinted && (shaded || edge_to_edge)));
}

struct even_page {
    segmentation classes;
    std::vector<box> pictures;
    bool clean = false; ///< A program made it, so the classes are exact.
};

inline even_page one_picture(extent size) {
    even_page whole{segmentation{size}, {{0, 0, size.width, size.height}}};
    paint_boxes(whole.pictures, whole.classes.gray);
    return whole;
}

/// A page that shows no paper is one picture.
inline even_page take_as_even(gray_view page) {
    const plane<cell> cells = describe_cells(page);
    const std::optional<tones> found = estimate_tones(cells);
    if (!found) {
        return one_picture(page.size());
    }
    even_page even{segmentation{page.size()}, picture_finder{page, cells, *found}.find(),
                   found->clean()};
    even.classes.ink = static_cast<std::uint8_t>(found->ink);
    even.classes.paper = static_cast<std::uint8_t>(found->paper);
    paint_boxes(even.pictures, even.classes.gray);
    find_print(page, cells, *found, even.classes);
    if (is_backdrop(*found, even.pictures, even.classes)) {
        return one_picture(page.size());
    }
    return even;
}

} // namespace pelpipe::detail::regions
