#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/even_page.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>
#include <pelpipe/segmenters/local_binarizer.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

/// Saves print that would vanish between one tone of ink and one of paper. The figures were chosen
/// by trial, on scans and on composed pages.
namespace pelpipe::detail::regions {

/// The cells of each flat tint whose print would vanish in two levels, since both fall on one side:
/// white on light gray, or black on dark gray. `grounds` has the tone between the `marks` for each
/// cell.
template <compiled = compiled::on_use>
bilevel_image tints_that_hide_print(gray_view page, const bilevel_image& marks, gray_view grounds,
                                    const tones& found) {
    constexpr int most_step = 8;              // Between the cells of a tint.
    constexpr int least_depth = 28;           // Of a mark, in tones.
    constexpr std::uint64_t fewest_pels = 64; // A letter or two.
    constexpr fraction least_share{1, 1000};  // Of the tint. Less is dirt on a desk.
    const int halfway = (found.ink + found.paper) / 2;
    const auto alike = [&](place a, place b) {
        return std::abs(grounds(a.x, a.y) - grounds(b.x, b.y)) <= most_step;
    };
    const auto is_tint = [&](place at) {
        return !found.is_paper(grounds(at.x, at.y)) &&
               all_around(grounds.size(), at, [&](place near) { return alike(at, near); });
    };
    bilevel_image tints{grounds.size()};
    for_each_component(grounds.size(), is_tint, alike, [&](const std::vector<place>& tint) {
        std::uint64_t hidden = 0;
        for (const place at : tint) {
            const int ground = grounds(at.x, at.y);
            const int away = ground < halfway ? -1 : 1; // From the other level.
            ink::for_each_pel(
                ink::square_at(page.size(), cell_side, at), [&](std::size_t x, std::size_t y) {
                    hidden += marks(x, y) && away * (page(x, y) - ground) >= least_depth ? 1U : 0U;
                });
        }
        const bool printed = hidden >= fewest_pels &&
                             at_least(hidden, least_share, tint.size() * cell_side * cell_side);
        for (const place at : tint) {
            tints.set(at.x, at.y, printed);
        }
    });
    // Out to the tint's edge, and over the letters, near which the ground is less flat.
    constexpr std::size_t rim = 3;
    return layers::grown(tints, rim);
}

/// Adds the dark marks that only `local_binarizer` finds, such as pencil. If they and the light
/// ones are most of the print, two tones would lose much of it, so the page becomes one picture.
template <compiled = compiled::on_use>
segmentation with_faint_print(gray_view page, segmentation classes) {
    constexpr std::uint64_t fewest_pels = 128; // A short word. Less is dust, or ragged edges.
    constexpr fraction least_print{1, 1000};   // Of the page.
    if (layers::count_black(classes.gray) == page.size().area()) {
        return classes;
    }
    const bilevel_image marks = layers::without(
        local_binarizer{}.binarize(multichannel_view::planar({page}, ink::full_tone)),
        classes.gray);
    const std::uint64_t faint = layers::count_black(layers::without(marks, classes.black));
    if (faint < fewest_pels) {
        return classes;
    }
    const std::uint64_t plain = layers::count_black(classes.black);
    if (faint > plain && at_least(faint, least_print, page.size().area())) {
        return one_picture(page.size()).classes;
    }
    for_each_place(page.size(), [&](place at) {
        if (marks(at.x, at.y) && page(at.x, at.y) < classes.paper) {
            classes.black.set(at.x, at.y, true);
        }
    });
    return classes;
}

} // namespace pelpipe::detail::regions
