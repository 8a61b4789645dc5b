#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <bit>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// The first part of the AVX-512 fax encoder (see put_line.hpp): finds where sixteen changing
/// elements of the coding line fall among those of the reference line.
///
/// T.4 finds b1 from a0, and a0 from the mode before. To break that chain, each lane works back
/// from its a1 to a *candidate* for b1: the first element of the reference line that has a1's
/// colour and whose b2 is not left of a1, so that pass mode would not skip it. If `rank` elements
/// are left of a1, that is element `rank` or `rank - 1`. Colours alternate along both lists, so it
/// is the one whose index is odd or even as a1's is.
namespace pelpipe::detail::x86 {

/// For each of sixteen a1. Indices count the reference line's changing elements from 0.
struct b1_candidates {
    columns16 first_right; ///< The index of the first element right of a1, of either colour.
    columns16 index;       ///< That of the candidate.
    columns16 before;      ///< The column of element `index - 1`,
    columns16 at;          ///< of the candidate,
    columns16 after;       ///< and of element `index + 2`, the next of its colour.
};

/// The search looks at a window of the reference line, which is the two vectors that `look_up`
/// takes. A lane reads from element `rank - 2` to `rank + 2`, so it needs a margin at each end.
inline constexpr int window_size = 2 * column_lanes;
inline constexpr int window_margin = 2;
inline constexpr int window_advance = window_size - (2 * window_margin);

/// How many elements of the window, which `low` and `high` hold, are left of each `a1`; at most 31.
/// It finds the group of four, then the place in the group. The comparisons of each round are
/// independent, where those of a binary search would wait for each other.
[[gnu::target("avx512bw")]] inline columns16 rank_in_window(const column* window, columns16 low,
                                                            columns16 high, columns16 a1) noexcept {
    constexpr int group = 4;
    columns16 start{};
#pragma GCC unroll 7
    for (int last = group - 1; last < window_size - group; last += group) {
        start = add_if_less(start, all(group), all(window[last]), a1);
    }
    columns16 rank = add_if_less(start, all(1), look_up(low, high, start), a1);
    rank = add_if_less(rank, all(1), look_up(low, high, start + 1), a1);
    return add_if_less(rank, all(1), look_up(low, high, start + 2), a1);
}

/// Searches for the sixteen elements at `coding`, whose index in their line is even. `known_left`
/// counts elements of `reference` known to be left of the first, and on return those left of the
/// last. Both lists are those of a `fax_line`, whose guards it reads.
[[gnu::target("avx512bw")]] inline b1_candidates
find_b1_candidates(const column* coding, const column* reference, column& known_left) noexcept {
    constexpr unsigned last_lane = column_lanes - 1;
    const columns16 a1 = load(coding);
    b1_candidates found{};
    for (;; known_left += window_advance) {
        const column* const window = reference + known_left - window_margin;
        const columns16 low = load(window);
        const columns16 high = load(window + column_lanes);
        const columns16 rank = rank_in_window(window, low, high, a1);
        const columns16 wrong_colour = (rank + known_left + lane_numbers) & 1;
        const columns16 index = rank - wrong_colour;

        // Lanes left of this window keep what an earlier one gave them. Lanes right of it get
        // wrong values, which a later one replaces.
        const unsigned reached = less(all(window_margin - 1), rank);
        const column window_start = known_left - window_margin;
        const columns16 on_a1 = look_up(low, high, rank) == a1; // -1 where true.
        found.first_right = select(reached, rank + window_start - on_a1, found.first_right);
        found.index = select(reached, index + window_start, found.index);
        found.before = select(reached, look_up(low, high, index - 1), found.before);
        found.at = select(reached, look_up(low, high, index), found.at);
        found.after = select(reached, look_up(low, high, index + 2), found.after);

        const column last_a1 = coding[last_lane];
        if (window[window_size - window_margin - 1] >= last_a1) {
            const unsigned left_of_last =
                less(low, all(last_a1)) | (less(high, all(last_a1)) << column_lanes);
            known_left += std::popcount(left_of_last) - window_margin;
            return found;
        }
    }
}

} // namespace pelpipe::detail::x86

#endif
