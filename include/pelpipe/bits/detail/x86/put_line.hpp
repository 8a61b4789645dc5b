#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/coded_element.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/detail/x86/put_elements.hpp>
#include <pelpipe/bits/detail/x86/reference_search.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <cstddef>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// The fax line codes in AVX-512. A scalar encoder is limited by its branch on each coding mode, so
/// this one gives each of sixteen changing elements a lane, as its a1, and has no such branch:
///
/// 1. reference_search.hpp finds a candidate for each lane's b1.
/// 2. This file chooses the modes, as T.4 section 4.2.1.3 does.
/// 3. put_elements.hpp looks up their code words and writes them.
///
/// For example, with changing elements at these columns:
///
///     reference line   4  6  9  14  30  (and the width is 40)
///     coding line      10      14     20           25         29      40 (imaginary)
///     b1               9       14     30           -          30      40
///     passes           1       0      0            0          0       0
///     mode             VR(1)   V(0)   horizontal   run_only   VL(1)   V(0)
///
/// Each line is the list of a `fax_line`, which has -1 before it and copies of the width after it.
/// `for_each_mode` is the portable twin.
namespace pelpipe::detail {

namespace x86 {

/// The runs that end at the sixteen changing elements at `a1`. A line's first starts at column 0.
[[gnu::target("avx512bw")]] inline columns16 runs_ending_at(const column* a1) noexcept {
    const columns16 a0 = load(a1 - 1);
    return load(a1) - (a0 < 0 ? all(0) : a0);
}

/// The first, third and so on of each stretch of set bits: 0111'0110 gives 0101'0010.
constexpr unsigned every_other(unsigned bits) noexcept {
    constexpr unsigned even = 0x5555;
    const unsigned starts = bits & ~(bits << 1);
    // Adding a stretch's lowest bit carries through it, and clears it.
    const unsigned starting_even = bits & ~(bits + (starts & even));
    const unsigned starting_odd = bits & ~starting_even;
    return (starting_even & even) | (starting_odd & ~even);
}

/// What choosing the modes of one vector of elements leaves for the next.
struct mode_carry {
    columns16 first_right{}; ///< As in `b1_candidates`. Its last lane is the next a0's.
    unsigned second_run = 0; ///< 1 if the last lane began a horizontal mode.
};

/// The modes of the sixteen changing elements at `a1`, of which the lanes `in_line` exist.
[[gnu::target("avx512bw")]] inline elements16 choose_modes(const column* a1, unsigned in_line,
                                                           const b1_candidates& candidate,
                                                           mode_carry& carry) noexcept {
    // A lane's a0 is the a1 of the lane before. Its b1 starts as the first element of the right
    // colour past a0, and each pass mode moves it on by two, until it is the candidate.
    // So the lanes slide up by one, and lane 0 takes the last lane of the sixteen before.
    const columns16 right_of_a0 =
        look_up(carry.first_right, candidate.first_right, lane_numbers + (column_lanes - 1));
    // Colours alternate along both lists, so b1's index is even just where a1's lane is.
    const columns16 wrong_colour = (right_of_a0 ^ lane_numbers) & 1;
    const columns16 skipped = candidate.index - right_of_a0 - wrong_colour;
    // If that is negative, the candidate is not right of a0, and b1 is the next of its colour.
    const columns16 b1 = select(less(skipped, all(0)), candidate.after, candidate.at);
    const columns16 vertical = load(a1) - b1 + coded_element::vertical_0;

    // An a1 too far from b1 takes horizontal mode, which codes the next lane too, as its a2.
    const unsigned uncoded = in_line & ~carry.second_run;
    const unsigned too_far =
        less(vertical, all(0)) | less(all(coded_element::last_vertical), vertical);
    const unsigned horizontal = every_other(too_far & uncoded);
    const unsigned second_run = (horizontal << 1) | carry.second_run;
    const unsigned has_passes = less(all(0), skipped) & uncoded & ~second_run;

    columns16 mode = select(uncoded, vertical, all(coded_element::nothing));
    mode = select(horizontal, all(coded_element::horizontal), mode);
    carry = {candidate.first_right, second_run >> column_lanes};
    // Pass mode moves a0 to b2, so a run after it starts at the element before the candidate.
    return {.passes = select(has_passes, skipped >> 1, all(0)),
            .mode = select(second_run, all(coded_element::run_only), mode),
            .run = select(has_passes, load(a1) - candidate.before, runs_ending_at(a1))};
}

} // namespace x86

/// Writes a line in the one-dimensional code.
template <element_writer Put>
[[gnu::target("avx512bw,avx512vbmi")]] void
put_line_in_vectors(avx512_tag /*set*/, std::span<const column> line, const element_codes& codes,
                    local_writer& out, Put put_one) {
    using namespace x86;
    // The last run ends at the imaginary element after the list.
    for (std::size_t i = 0; i <= line.size(); i += column_lanes) {
        const columns16 mode = select(lanes_below(line.size() + 1, i), all(coded_element::run_only),
                                      all(coded_element::nothing));
        put_elements({all(0), mode, runs_ending_at(line.data() + i)}, codes, out, put_one);
    }
}

/// Writes a line in the two-dimensional code.
template <element_writer Put>
[[gnu::target("avx512bw,avx512vbmi")]] void
put_line_in_vectors(avx512_tag /*set*/, std::span<const column> line, const column* reference,
                    const element_codes& codes, local_writer& out, Put put_one) {
    using namespace x86;
    // A search is a long chain of dependent instructions. Doing a batch of them in a loop of its
    // own lets the processor overlap the chains. Any size of batch gives the same result.
    constexpr std::size_t batch = 8;
    column known_left = 0;
    mode_carry carry;
    std::array<b1_candidates, batch> candidates;
    // The imaginary element after the list is coded too, and may need one more as its a2.
    for (std::size_t i = 0; i <= line.size() + carry.second_run; i += column_lanes) {
        const column* const a1 = line.data() + i;
        if (i % (column_lanes * batch) == 0) {
            for (std::size_t j = 0; j < batch && i + (column_lanes * j) <= line.size() + 1; ++j) {
                candidates[j] = find_b1_candidates(a1 + (column_lanes * j), reference, known_left);
            }
        }
        const b1_candidates& candidate = candidates[(i / column_lanes) % batch];
        put_elements(choose_modes(a1, lanes_below(line.size() + 1, i), candidate, carry), codes,
                     out, put_one);
    }
}

} // namespace pelpipe::detail

#endif
