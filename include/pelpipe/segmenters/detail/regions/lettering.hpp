#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/detail/glyphs/connected_components.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <span>

/// Tells whether the marks that a binarizer has found are print, or the detail of a photograph. The
/// figures were chosen by trial, on scans of books and magazines and on Kodak's photographs.
namespace pelpipe::detail::regions {

/// For each cell, the mean of the pels around that are not `marks`. It is `paper` if all are.
template <compiled = compiled::on_use>
gray_image grounds_of(gray_view page, const bilevel_image& marks, int paper) {
    struct sum {
        int tones = 0;
        int pels = 0;
    };
    plane<sum> sums{ink::grid_of(page.size(), cell_side)};
    for_each_place(page.size(), [&](place at) {
        if (!marks(at.x, at.y)) {
            sum& its = sums(at.x / cell_side, at.y / cell_side);
            its = {its.tones + page(at.x, at.y), its.pels + 1};
        }
    });
    gray_image grounds{sums.size()};
    for_each_place(sums.size(), [&](place at) {
        sum all{paper, 1};
        for_each_around(sums.size(), at, [&](place near) {
            all = {all.tones + sums(near.x, near.y).tones, all.pels + sums(near.x, near.y).pels};
        });
        grounds(at.x, at.y) = static_cast<std::uint8_t>(all.tones / all.pels);
    });
    return grounds;
}

/// Whether an evenly lit page has a few words at least. A letter is a dark mark on bare paper. The
/// marks of a photograph are mostly weak, or lie on other tones.
template <compiled = compiled::on_use>
bool has_words(gray_view page, const bilevel_image& marks, gray_view grounds, int paper) {
    constexpr int smallest_letter = 5;
    constexpr std::uint64_t fewest_letters = 24;
    constexpr int lightest_ink_percent = 75;
    constexpr int tones_per_stain = 10;
    std::uint64_t letters = 0;
    std::uint64_t others = 0;
    const auto count = [&](std::span<const black_run> mark) {
        const component_geometry bounds{mark};
        if (std::max(bounds.width(), bounds.height()) < smallest_letter) {
            return;
        }
        int darkest = ink::full_tone;
        for (const black_run run : mark) {
            for (int x = run.left; x < run.right; ++x) {
                darkest = std::min<int>(
                    darkest, page(static_cast<std::size_t>(x), static_cast<std::size_t>(run.y)));
            }
        }
        const int ground = grounds(static_cast<std::size_t>(mark[0].left) / cell_side,
                                   static_cast<std::size_t>(mark[0].y) / cell_side);
        const bool letter = 100 * darkest <= lightest_ink_percent * paper &&
                            tones_per_stain * std::abs(ground - paper) <= paper;
        ++(letter ? letters : others);
    };
    component_finder{marks}.each_component(std::numeric_limits<std::size_t>::max(), count);
    return letters >= fewest_letters && 2 * letters >= others;
}

/// A panel is a part of a page that has thin, strong marks on a ground of one tone: print in a
/// tinted box, or in a patch of shade.
template <compiled = compiled::on_use>
class panel_finder {
public:
    /// The arguments must outlive it.
    panel_finder(gray_view page, const bilevel_image& marks)
        : page_(page), marks_(marks), fringed_(layers::grown(marks)),
          solids_(layers::shrunk(marks, half_stroke(page.size()))) {}

    [[nodiscard]] bool is_panel(box part) const {
        constexpr fraction least_marks{1, 100};
        constexpr fraction most_marks{1, 2}; // A hatched drawing has more.
        constexpr fraction most_solid{1, 8};
        constexpr int most_spread = 40;
        tone_histogram inks;
        tone_histogram grounds;
        std::uint64_t solid = 0;
        ink::for_each_pel(part, [&](std::size_t x, std::size_t y) {
            if (marks_(x, y)) {
                inks.add(page_(x, y));
                solid += solids_(x, y) ? 1U : 0U;
            } else if (!fringed_(x, y)) {
                grounds.add(page_(x, y));
            }
        });
        const int spread = grounds.percentile(90) - grounds.percentile(10);
        const int contrast = std::abs(inks.percentile(50) - grounds.percentile(50));
        return at_least(inks.total(), least_marks, part.size().area()) &&
               less_than(inks.total(), most_marks, part.size().area()) &&
               less_than(solid, most_solid, inks.total()) && spread <= most_spread &&
               contrast > 2 * spread;
    }

private:
    /// Of bold print: a millimetre of an A4 page.
    static std::size_t half_stroke(extent page) noexcept {
        constexpr std::size_t least = 3;
        constexpr std::size_t most = 16;
        constexpr std::size_t a_side = 300;
        return std::clamp(std::max(page.width, page.height) / a_side, least, most);
    }

    gray_view page_;
    const bilevel_image& marks_;
    bilevel_image fringed_;
    bilevel_image solids_;
};

} // namespace pelpipe::detail::regions
