#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/layers/outline.hpp>
#include <pelpipe/segmenters/detail/layers/patch_maps.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

/// Judges each connected mark that a binarizer found, and keeps those that are print.
namespace pelpipe::detail::layers {

template <std::invocable<std::span<const black_run>> Use>
void for_each_mark(bilevel_view marks, Use use) {
    component_finder{marks}.each_component(std::numeric_limits<std::size_t>::max(), use);
}

inline void paint(std::span<const black_run> mark, bilevel_image& page) noexcept {
    for (const black_run run : mark) {
        fill_bits(page.row(static_cast<std::size_t>(run.y)), static_cast<std::size_t>(run.left),
                  static_cast<std::size_t>(run.right - run.left), true);
    }
}

struct sorted_marks {
    bilevel_image sharp; ///< The marks that could be print.
    bilevel_image text;  ///< For each patch: whether most of the marks around it are letters.

    sorted_marks(ink::colour_view page, const bilevel_image& marks) : sharp(page.size()) {
        // A word or two at 300 dpi, in patches; the pels of its letters; and how many letters.
        constexpr std::size_t reach = 12;
        constexpr std::uint64_t fewest_letters = 3;
        bilevel_image letters{page.size()};
        plane<std::uint32_t> starts{ink::grid_of(page.size(), ink::patch_side)};
        for_each_mark(marks, [&](std::span<const black_run> mark) {
            const outline edge{page, marks, mark};
            if (!edge.is_sharp()) {
                return;
            }
            paint(mark, sharp);
            if (edge.is_like_a_letter()) {
                paint(mark, letters);
                ++starts(static_cast<std::size_t>(mark[0].left) / ink::patch_side,
                         static_cast<std::size_t>(mark[0].y) / ink::patch_side);
            }
        });
        const plane<std::uint64_t> all = ink::window_sums(black_counts(marks), reach);
        const plane<std::uint32_t> letter_pels = black_counts(letters);
        const plane<std::uint64_t> good = ink::window_sums(letter_pels, reach);
        const bilevel_image near_letters = grown(
            map_of(starts.size(), [&](ink::place at) { return letter_pels(at.x, at.y) != 0; }),
            reach / 2);
        const plane<std::uint64_t> count = ink::window_sums(starts, 2 * reach);
        text = map_of(starts.size(), [&](ink::place at) {
            return near_letters(at.x, at.y) && count(at.x, at.y) >= fewest_letters &&
                   2 * good(at.x, at.y) > all(at.x, at.y);
        });
    }

    /// The sharp marks, but for those in `pictures`, which has a pel for each patch. One that only
    /// runs into a picture, such as a frame or an arrow, is cut off there.
    [[nodiscard]] bilevel_image outside(const bilevel_image& pictures) const {
        bilevel_image kept{sharp.size()};
        std::vector<black_run> clear; // The mark's parts that are in no picture.
        for_each_mark(sharp, [&](std::span<const black_run> mark) {
            constexpr int side = ink::patch_side;
            std::int64_t surplus = 0; // Of pels outside the pictures.
            clear.clear();
            for (const black_run run : mark) {
                for (int x = run.left; x < run.right; x = ((x / side) + 1) * side) {
                    const black_run part{run.y, x, std::min(((x / side) + 1) * side, run.right)};
                    const bool inside = pictures(static_cast<std::size_t>(x / side),
                                                 static_cast<std::size_t>(run.y / side));
                    surplus += inside ? part.left - part.right : part.right - part.left;
                    if (!inside) {
                        clear.push_back(part);
                    }
                }
            }
            if (surplus > 0) {
                paint(clear, kept);
            }
        });
        return kept;
    }
};

} // namespace pelpipe::detail::layers
