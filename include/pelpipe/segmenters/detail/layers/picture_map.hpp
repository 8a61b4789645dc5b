#pragma once

#include <pelpipe/segmenters/detail/ink/ground.hpp>
#include <pelpipe/segmenters/detail/layers/marks.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Finds the pictures of a page: the parts that a mask and two flat colours do not describe. The
/// figures were chosen by trial, on scans of books and magazines and on Kodak's photographs.
namespace pelpipe::detail::layers {

class picture_finder {
public:
    /// `marks` is what a binarizer made of the page, and `text` has a pel for each patch.
    picture_finder(ink::colour_view page, const bilevel_image& marks, const bilevel_image& text)
        : patches_(ink::describe_patches(page)), grain_(ink::grain_of(patches_)),
          even_solids_(grid()), uneven_solids_(grid()) {
        sort_solids(marks);
        pictures_ = united(hiding_the_paper(), screens(marks));
        // Joins the parts of a picture, and then drops what is too narrow to be one.
        pictures_ = grown(shrunk(grown(pictures_, reach), 2 * reach), 2 * reach);
        fill_rectangles(text);
        if (is_one_picture(text)) {
            fill_pels(pictures_, true);
        }
        pictures_ = united(without(pictures_, text), grown(uneven_solids_, 2));
    }

    /// A pel for each patch, black in a picture.
    [[nodiscard]] const bilevel_image& pictures() const noexcept { return pictures_; }

private:
    /// How far evidence is pooled, in patches.
    static constexpr std::size_t reach = 4;
    static constexpr std::uint64_t window = ((2 * reach) + 1) * ((2 * reach) + 1);

    [[nodiscard]] extent grid() const noexcept { return patches_.size(); }

    /// Where the counts around a patch come to this share of the patches there.
    [[nodiscard]] bilevel_image dense(const plane<std::uint32_t>& counts,
                                      regions::fraction least) const {
        const plane<std::uint64_t> sums = ink::window_sums(counts, reach);
        return map_of(grid(),
                      [&](ink::place at) { return at_least(sums(at.x, at.y), least, window); });
    }

    /// A solid is the inside of a thick mark. One of a single colour is a bold letter or a bar of a
    /// chart. Any other has detail, which the coarse ink layer would hide.
    void sort_solids(const bilevel_image& marks) {
        constexpr std::size_t blur = 2; // An edge fades within this many pels.
        constexpr std::size_t fewest_patches = 16;
        const int most_spread = 24 + (2 * grain_);
        const plane<std::uint32_t> near_edges = black_counts(grown(inverted(marks), blur));
        ink::for_each_component(
            grid(), [&](ink::place at) { return near_edges(at.x, at.y) == 0; },
            [](ink::place, ink::place) { return true; },
            [&](const std::vector<ink::place>& solid) {
                ink::colour_sum sum;
                for (const ink::place at : solid) {
                    sum.add(patches_(at.x, at.y).mean);
                }
                const auto strays = [&, mean = sum.mean()](ink::place at) {
                    return ink::difference(patches_(at.x, at.y).mean, mean) > most_spread;
                };
                const bool even =
                    solid.size() < fewest_patches || std::ranges::none_of(solid, strays);
                for (const ink::place at : solid) {
                    (even ? even_solids_ : uneven_solids_).set(at.x, at.y, true);
                }
            });
    }

    /// Between the strokes of print, the paper shows. In a picture it does not.
    [[nodiscard]] bilevel_image hiding_the_paper() const {
        const ink::flat_areas areas{patches_, grain_};
        const ink::ground_map paper = ink::spread_ground(
            patches_, [&](ink::place at) { return areas.is_paper(at); }, ink::drift::none);
        plane<std::uint32_t> hiding{grid()};
        ink::for_each_place(grid(), [&](ink::place at) {
            // Between fine strokes, blur keeps the paper from showing in full.
            const ink::patch& here = patches_(at.x, at.y);
            const bool hatched = 2 * ink::difference(here.most, paper.colours(at.x, at.y)) <
                                 ink::difference(here.most, here.least);
            const bool plain = paper.shows(at.x, at.y) || hatched || even_solids_(at.x, at.y);
            hiding(at.x, at.y) = plain ? 0 : 1;
        });
        return dense(hiding, {2, 3});
    }

    /// The screen of a printed photograph falls apart into dots, black or white, far more of them
    /// than small print has.
    [[nodiscard]] bilevel_image screens(const bilevel_image& marks) const {
        constexpr int largest_dot = 5;
        constexpr std::size_t most_runs = 10;
        plane<std::uint32_t> dots{grid()};
        const auto count = [&](std::span<const black_run> runs) {
            const component_geometry dot{runs};
            if (dot.width() <= largest_dot && dot.height() <= largest_dot) {
                ++dots(static_cast<std::size_t>(dot.left) / ink::patch_side,
                       static_cast<std::size_t>(dot.top) / ink::patch_side);
            }
        };
        component_finder{marks}.each_component(most_runs, count);
        component_finder{inverted(marks)}.each_component(most_runs, count);
        return dense(dots, {3, 5});
    }

    /// Most pictures are rectangles, whose highlights and skies may pass for paper. But a dark
    /// border around a page of text is not one.
    void fill_rectangles(const bilevel_image& text) {
        constexpr regions::fraction least_filled{1, 3};
        constexpr regions::fraction most_text{1, 8};
        const bilevel_image found = pictures_;
        for_each_mark(found, [&](std::span<const black_run> picture) {
            const component_geometry bounds{picture};
            const box all{
                static_cast<std::size_t>(bounds.left), static_cast<std::size_t>(bounds.top),
                static_cast<std::size_t>(bounds.right), static_cast<std::size_t>(bounds.bottom)};
            std::uint64_t own = 0;
            for (const black_run run : picture) {
                own += static_cast<std::uint64_t>(run.right - run.left);
            }
            if (less_than(own, least_filled, all.size().area())) {
                return;
            }
            std::uint64_t lettered = 0;
            ink::for_each_pel(all, [&](auto x, auto y) { lettered += text(x, y) ? 1U : 0U; });
            if (less_than(lettered, most_text, all.size().area())) {
                ink::for_each_pel(all, [&](auto x, auto y) { pictures_.set(x, y, true); });
            }
        });
    }

    /// With much picture and next to no text, what passed for paper is a sky or a backdrop.
    [[nodiscard]] bool is_one_picture(const bilevel_image& text) const noexcept {
        constexpr regions::fraction least_pictures{1, 4};
        constexpr regions::fraction most_text{1, 100};
        return at_least(count_black(pictures_), least_pictures, grid().area()) &&
               less_than(count_black(text), most_text, grid().area());
    }

    plane<ink::patch> patches_;
    int grain_;
    bilevel_image even_solids_;
    bilevel_image uneven_solids_;
    bilevel_image pictures_;
};

} // namespace pelpipe::detail::layers
