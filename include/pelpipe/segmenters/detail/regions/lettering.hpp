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

/// Whether the marks stand well clear of all else that varies on the page, as print does. The
/// details of a photograph shade off into its texture. The pels that are `skipped` do not count.
template <compiled = compiled::on_use>
bool stands_out(gray_view page, const bilevel_image& marks, gray_view grounds,
                const bilevel_image& skipped) {
    constexpr int least_ratio = 4; // Scans had 6 and more.
    constexpr std::size_t blur = 2;
    const bilevel_image fringed = layers::grown(marks, blur);
    tone_histogram depths;
    tone_histogram texture;
    for_each_place(page.size(), [&](place at) {
        const bool mark = marks(at.x, at.y);
        if (!skipped(at.x, at.y) && (mark || !fringed(at.x, at.y))) {
            (mark ? depths : texture)
                .add(std::abs(page(at.x, at.y) - grounds(at.x / cell_side, at.y / cell_side)));
        }
    });
    return depths.percentile(50) >= least_ratio * texture.percentile(90);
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

    /// Marks along its rim are not enough, or a bar of a chart would pass for its outline or axis.
    [[nodiscard]] bool is_panel(box part) const {
        constexpr fraction least_marks{1, 100};
        constexpr int most_spread = 40;
        const contents whole = contents_of(part);
        if (!whole.thin || whole.spread > most_spread || whole.contrast <= 2 * whole.spread) {
            return false;
        }
        const box inside = without_rim(part);
        return at_least(contents_of(inside).marks, least_marks, inside.size().area());
    }

    /// Small print is blurred and weak, but dense.
    [[nodiscard]] bool is_small_print(box part) const {
        constexpr fraction least_marks{1, 12};
        constexpr int most_spread = 48;
        const contents whole = contents_of(part);
        return whole.thin && whole.spread <= most_spread &&
               at_least(whole.marks, least_marks, part.size().area());
    }

private:
    struct contents {
        std::uint64_t marks; ///< In pels.
        bool thin;           ///< There are marks, and they are strokes with room between them.
        int spread;          ///< Of the ground's tones.
        int contrast;
    };

    [[nodiscard]] contents contents_of(box part) const {
        constexpr fraction most_marks{1, 2}; // A hatched drawing has more.
        constexpr fraction most_solid{1, 8};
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
        return {.marks = inks.total(),
                .thin = less_than(inks.total(), most_marks, part.size().area()) &&
                        less_than(solid, most_solid, inks.total()),
                .spread = grounds.percentile(90) - grounds.percentile(10),
                .contrast = std::abs(inks.percentile(50) - grounds.percentile(50))};
    }

    static box without_rim(box part) noexcept {
        constexpr std::size_t rim = 2 * cell_side;
        const std::size_t across = std::min(rim, part.size().width / 4);
        const std::size_t down = std::min(rim, part.size().height / 4);
        return {part.left + across, part.top + down, part.right - across, part.bottom - down};
    }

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
