#pragma once

#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/layers/patch_maps.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail::layers {

/// Where a page has words. Both maps have a pel for each patch.
struct lettering {
    bilevel_image near; ///< Close to a word, or to a large letter.
    bilevel_image text; ///< In a word, around which most of the marks are letters.
};

/// From three counts for each patch: the pels of marks like letters, such marks that start there,
/// and the pels of all marks.
inline lettering find_lettering(const plane<std::uint32_t>& letter_pels,
                                const plane<std::uint32_t>& letters,
                                const plane<std::uint32_t>& mark_pels) {
    // Chosen by trial. In patches: half the widest gap between letters, and a word at 300 dpi.
    constexpr std::size_t half_gap = 3;
    constexpr std::size_t word_length = 12;
    // A mark or two like letters may be chance, unless they are large.
    constexpr std::uint64_t fewest_letters = 3;
    constexpr std::uint64_t headline_pels = 1500;

    const extent grid = letters.size();
    const auto has_letter = [&](ink::place at) { return letter_pels(at.x, at.y) != 0; };
    bilevel_image words{grid};
    bilevel_image headlines{grid};
    for_each_mark(grown(map_of(grid, has_letter), half_gap), [&](std::span<const black_run> runs) {
        if (sum_over(letters, runs) >= fewest_letters) {
            paint(runs, words);
        } else if (sum_over(letter_pels, runs) >= headline_pels) {
            paint(runs, headlines);
        }
    });
    const plane<std::uint64_t> of_letters = ink::window_sums(letter_pels, word_length);
    const plane<std::uint64_t> of_marks = ink::window_sums(mark_pels, word_length);
    const auto is_text = [&](ink::place at) {
        return words(at.x, at.y) && 2 * of_letters(at.x, at.y) > of_marks(at.x, at.y);
    };
    return {grown(united(words, headlines), half_gap), map_of(grid, is_text)};
}

} // namespace pelpipe::detail::layers
