#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/x86/avx2_vectors.hpp>

#include <cstddef>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// The first part of the AVX2 fax encoder (see avx2_put_line.hpp). As in reference_search.hpp, each
/// a1 gets a *candidate* for b1: the first element of the reference line that has a1's colour and
/// whose b2 is not left of a1. So a lane counts just the elements of the other colour that are left
/// of it. Colours alternate along both lists, and one comparison serves both:
///
///     lanes              a[0]   a[1]   a[2]   a[3]  ...
///     first comparison   b[-1]  b[0]   b[-1]  b[0]  ...
///     second             b[1]   b[2]   b[1]   b[2]  ...
namespace pelpipe::detail::x86::avx2 {

/// The comparisons between two branches. Chosen by trial on the CCITT pages.
inline constexpr int pairs_at_once = 6;

/// The index in `reference` of the candidates for the eight elements at `coding`, whose index in
/// their line is even. So is `known_left`, which counts elements of `reference` that no lane needs
/// to look at. Both lists are those of a `fax_line`, whose guards it reads.
[[gnu::target("avx2")]] inline columns8
find_candidates(const column* coding, const column* reference, column known_left) noexcept {
    const columns8 a1 = load(coding);
    const column* pair = reference + known_left - 1;
    columns8 minus_count{}; // A comparison gives -1 where it is true.
    do {
        columns8 more{};
#pragma GCC unroll 8
        for (int i = 0; i < pairs_at_once; ++i, pair += 2) {
            more += load_pairs(pair) < a1;
        }
        minus_count += more;
    } while (*pair < coding[column_lanes - 1]);
    return known_left - 2 + (lane_numbers & 1) - (2 * minus_count);
}

/// For each of eight candidates, its column and those of the two elements after it.
struct candidate_columns {
    columns8 at;
    columns8 b2;
    columns8 after;
};

/// Eight loads and a transposition, since the gather instructions are slow on many processors.
[[gnu::target("avx2")]] inline candidate_columns columns_at(const column* reference,
                                                            const column* index) noexcept {
    const columns8 lane0 = load_halves(reference + index[0], reference + index[4]);
    const columns8 lane1 = load_halves(reference + index[1], reference + index[5]);
    const columns8 lane2 = load_halves(reference + index[2], reference + index[6]);
    const columns8 lane3 = load_halves(reference + index[3], reference + index[7]);
    const columns8 near01 = pick<0, 1, 0, 1>(lane0, lane1);
    const columns8 near23 = pick<0, 1, 0, 1>(lane2, lane3);
    const columns8 far01 = pick<2, 3, 2, 3>(lane0, lane1);
    const columns8 far23 = pick<2, 3, 2, 3>(lane2, lane3);
    return {.at = pick<0, 2, 0, 2>(near01, near23),
            .b2 = pick<1, 3, 1, 3>(near01, near23),
            .after = pick<0, 2, 0, 2>(far01, far23)};
}

} // namespace pelpipe::detail::x86::avx2

#endif
