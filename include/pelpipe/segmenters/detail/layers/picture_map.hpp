#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/ground.hpp>
#include <pelpipe/segmenters/detail/layers/lettering.hpp>
#include <pelpipe/segmenters/detail/layers/solids.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Finds the pictures of a page: the parts that a mask and two flat colours do not describe. Every
/// map here has a pel for each patch. The figures were chosen by trial, on scans of books and
/// magazines and on Kodak's photographs.
namespace pelpipe::detail::layers {

using regions::fraction;

/// How far evidence is pooled, in patches.
inline constexpr std::size_t evidence_reach = 4;

/// Where the counts around a patch come to this share of the patches there.
inline bilevel_image dense(const plane<std::uint32_t>& counts, fraction least) {
    constexpr std::uint64_t side = (2 * evidence_reach) + 1;
    const plane<std::uint64_t> sums = ink::window_sums(counts, evidence_reach);
    return map_of(counts.size(),
                  [&](ink::place at) { return at_least(sums(at.x, at.y), least, side * side); });
}

inline bilevel_image dense(const bilevel_image& map, fraction least) {
    plane<std::uint32_t> counts{map.size()};
    ink::for_each_place(map.size(),
                        [&](ink::place at) { counts(at.x, at.y) = map(at.x, at.y) ? 1 : 0; });
    return dense(counts, least);
}

/// Between the strokes of print, the paper shows. In a picture it mostly does not.
template <compiled = compiled::on_use>
bilevel_image hiding_the_paper(const plane<ink::patch>& patches, int grain,
                               const bilevel_image& solid_ink, const bilevel_image& lettered) {
    const ink::flat_areas areas{patches, grain};
    // The paper runs on into its shadows, but also into a sky that starts out as white as it is.
    const auto is_paper = [&](ink::place at) {
        return areas.is_paper(at) &&
               (lettered(at.x, at.y) ||
                ink::difference(patches(at.x, at.y).mean, areas.paper()) < ink::least_mark);
    };
    const bilevel_image plain =
        united(ink::spread_ground(patches, is_paper, ink::drift::none).shows, solid_ink);
    return inverted(plain);
}

/// The screen of a printed photograph falls apart into dots, black or white, far more of them than
/// small print has.
inline bilevel_image screened(const bilevel_image& marks) {
    constexpr int largest_dot = 5;
    constexpr std::size_t most_runs = 10;
    plane<std::uint32_t> dots{ink::grid_of(marks.size(), ink::patch_side)};
    const auto count = [&](std::span<const black_run> runs) {
        const component_geometry dot{runs};
        if (dot.width() <= largest_dot && dot.height() <= largest_dot) {
            const auto [x, y] = patch_of(runs[0]);
            ++dots(x, y);
        }
    };
    component_finder{marks}.each_component(most_runs, count);
    component_finder{inverted(marks)}.each_component(most_runs, count);
    return dense(dots, {3, 5});
}

/// An illustration looks patchy if only parts of it are in the mask. So each is a picture as a
/// whole, if enough of it is `tonal`, and otherwise is a line drawing.
inline bilevel_image whole_illustrations(const bilevel_image& tonal, const bilevel_image& marks,
                                         const bilevel_image& text) {
    constexpr fraction least_tonal{1, 2};
    const bilevel_image drawn = without(dense(black_counts(marks), {2, 1}), text);
    // Joins the parts of an illustration, and then drops what is too narrow to be one.
    const bilevel_image illustrations = grown(
        shrunk(grown(united(drawn, dense(tonal, {2, 3})), evidence_reach), 2 * evidence_reach),
        evidence_reach);
    bilevel_image pictures{tonal.size()};
    for_each_mark(illustrations, [&](std::span<const black_run> runs) {
        if (at_least(sum_over(tonal, runs), least_tonal, sum_over(illustrations, runs))) {
            paint(runs, pictures);
        }
    });
    return grown(pictures, evidence_reach / 2);
}

/// Most pictures are rectangles, whose highlights and skies may pass for paper. But a dark border
/// around a page of text is not one.
inline bilevel_image with_rectangles(const bilevel_image& pictures, const bilevel_image& text) {
    constexpr fraction least_filled{1, 3};
    constexpr fraction most_text{1, 8};
    bilevel_image whole = pictures;
    std::vector<black_run> rectangle;
    for_each_mark(pictures, [&](std::span<const black_run> runs) {
        const component_geometry bounds{runs};
        const std::uint64_t area = extent{bounds.width(), bounds.height()}.area();
        if (less_than(sum_over(pictures, runs), least_filled, area)) {
            return;
        }
        rectangle.clear();
        for (int y = bounds.top; y < bounds.bottom; ++y) {
            rectangle.push_back({y, bounds.left, bounds.right});
        }
        if (less_than(sum_over(text, rectangle), most_text, area)) {
            paint(rectangle, whole);
        }
    });
    return whole;
}

/// With much picture and next to no text, what passed for paper is a sky or a backdrop.
inline bool is_one_picture(const bilevel_image& pictures, const bilevel_image& text) noexcept {
    constexpr fraction least_pictures{1, 4};
    constexpr fraction most_text{1, 100};
    return at_least(count_black(pictures), least_pictures, pictures.size().area()) &&
           less_than(count_black(text), most_text, text.size().area());
}

/// `marks` is what a binarizer made of the page.
template <compiled = compiled::on_use>
bilevel_image find_pictures(ink::colour_view page, const bilevel_image& marks,
                            const lettering& letters) {
    const plane<ink::patch> patches = ink::describe_patches(page);
    const int grain = ink::grain_of(patches);
    const solids thick{patches, grain, marks};
    const bilevel_image tonal =
        united(hiding_the_paper(patches, grain, thick.even, letters.near), screened(marks));
    // A caption is text although the picture beside it has more marks.
    const bilevel_image text = united(without(letters.near, dense(tonal, {1, 3})), letters.text);
    bilevel_image pictures = with_rectangles(whole_illustrations(tonal, marks, text), text);
    if (is_one_picture(pictures, text)) {
        fill_pels(pictures, true);
    }
    return united(without(pictures, text), grown(thick.uneven, 2));
}

} // namespace pelpipe::detail::layers
