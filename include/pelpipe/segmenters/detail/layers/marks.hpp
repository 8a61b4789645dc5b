#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/layers/lettering.hpp>
#include <pelpipe/segmenters/detail/layers/outline.hpp>
#include <pelpipe/segmenters/detail/layers/patch_maps.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Judges each connected mark that a binarizer found, and keeps those that are print. The figures
/// were chosen by trial, on scans of books and magazines and on Kodak's photographs.
namespace pelpipe::detail::layers {

template <compiled = compiled::on_use>
class judged_marks {
public:
    /// `marks` outlives this.
    judged_marks(ink::colour_view page, const bilevel_image& marks) : marks_(marks) {
        const extent grid = ink::grid_of(page.size(), ink::patch_side);
        bilevel_image letters{page.size()};
        plane<std::uint32_t> starts{grid};
        plane<std::uint32_t> contrasts{grid};
        for_each_mark(marks, [&](std::span<const black_run> mark) {
            const outline edge{page, marks, mark};
            const bool letter = edge.is_sharp() && edge.is_like_a_letter();
            verdicts_.push_back(
                {patch_of(mark[0]), edge.contrast(), edge.is_sharp(), letter || edge.is_a_rule()});
            if (letter) {
                paint(mark, letters);
                const auto [x, y] = patch_of(mark[0]);
                ++starts(x, y);
                contrasts(x, y) += edge.contrast();
            }
        });
        drop_specks(starts, contrasts);
        letters_ = find_lettering(black_counts(letters), starts, black_counts(marks));
    }

    [[nodiscard]] const lettering& letters() const noexcept { return letters_; }

    /// The print, but for the marks in `pictures`, which has a pel for each patch. One that only
    /// runs into a picture, such as a frame or an arrow, is cut off there.
    [[nodiscard]] bilevel_image print_outside(const bilevel_image& pictures) const {
        bilevel_image kept{marks_.size()};
        std::vector<black_run> clear;
        auto verdict = verdicts_.begin();
        for_each_mark(marks_, [&](std::span<const black_run> mark) {
            const mark_verdict& found = *verdict++;
            if (found.sharp && !found.speck && mostly_outside(pictures, mark, clear)) {
                paint(clear, kept);
            }
        });
        return kept;
    }

private:
    struct mark_verdict {
        ink::place patch;
        std::uint32_t contrast;
        bool sharp;
        bool letter_or_rule;
        bool speck = false;
    };

    /// A speck much fainter than the letters around it would take their colour, and look like a
    /// full stop. The nearest letters decide, since a line of faint ones may stand among dark ones.
    void drop_specks(const plane<std::uint32_t>& starts, const plane<std::uint32_t>& contrasts) {
        constexpr std::uint64_t least_percent = 45;
        // In patches: a word or two each way at 300 dpi, and then a letter or two.
        for (const std::size_t reach : {24U, 6U}) {
            const plane<std::uint64_t> letters = ink::window_sums(starts, reach);
            const plane<std::uint64_t> sums = ink::window_sums(contrasts, reach);
            for (mark_verdict& mark : verdicts_) {
                if (const auto [x, y] = mark.patch; letters(x, y) != 0 && !mark.letter_or_rule) {
                    mark.speck = 100 * letters(x, y) * mark.contrast < least_percent * sums(x, y);
                }
            }
        }
    }

    /// Also lists the parts of the mark that are `clear` of the pictures.
    static bool mostly_outside(const bilevel_image& pictures, std::span<const black_run> mark,
                               std::vector<black_run>& clear) {
        constexpr int side = ink::patch_side;
        std::int64_t surplus = 0;
        clear.clear();
        for (const black_run run : mark) {
            for (black_run part{run.y, run.left, 0}; part.left < run.right;
                 part.left = part.right) {
                part.right = std::min(((part.left / side) + 1) * side, run.right);
                if (const auto [x, y] = patch_of(part); pictures(x, y)) {
                    surplus -= part.right - part.left;
                } else {
                    surplus += part.right - part.left;
                    clear.push_back(part);
                }
            }
        }
        return surplus > 0;
    }

    const bilevel_image& marks_;
    std::vector<mark_verdict> verdicts_; ///< In the order of `for_each_mark`.
    lettering letters_;
};

} // namespace pelpipe::detail::layers
