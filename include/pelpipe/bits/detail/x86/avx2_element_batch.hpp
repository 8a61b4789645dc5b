#pragma once

#include <pelpipe/bits/detail/coded_element.hpp>
#include <pelpipe/bits/detail/x86/avx2_reference_search.hpp>
#include <pelpipe/bits/detail/x86/avx2_vectors.hpp>

#include <array>
#include <bit>
#include <cstddef>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// The second part of the AVX2 fax encoder (see avx2_put_line.hpp): from candidates for b1 to the
/// code words of each changing element.
namespace pelpipe::detail::x86::avx2 {

/// As many `coded_element`s as a word has bits to mark them with, and a vector to spare.
struct alignas(columns8) element_batch {
    static constexpr std::size_t size = word_bits;
    using field = std::array<column, size + column_lanes>;

    field candidate; ///< Its index in the reference line.
    field bits;      ///< All the element's code words, if they fit in a lane.
    field length;
    // For an a2, these three are right only if they do not.
    field passes;
    field mode;
    field run;
};

inline constexpr column lane_bits = 32;
/// Stands for any length that does not fit in a lane, and fits in no call of the writer either.
inline constexpr column too_long = word_bits;

/// Fills in the eight elements at `a1` from place `i` of the batch on, as if each began a mode.
/// `next_b1` has, in its last lane, the index of b1 before any pass mode. Returns a bit for each
/// element that is too far from its b1 for a vertical mode.
[[gnu::target("avx2")]] inline unsigned choose_modes(const column* a1, const column* reference,
                                                     const element_codes& codes, columns8& next_b1,
                                                     element_batch& batch, std::size_t i) noexcept {
    const columns8 index = load(&batch.candidate[i]);
    const candidate_columns candidate = columns_at(reference, &batch.candidate[i]);
    // With a0 at this a1, b1 is the candidate's b2, or the next of that colour if b2 is on a0.
    const columns8 b1_after = index + 1 - (2 * (candidate.b2 == load(a1)));
    // Each pass mode moves b1 on by two, until it is the candidate. If this is negative, the
    // candidate is not right of a0, and b1 is the next of its colour.
    const columns8 skipped = index - slide(next_b1, b1_after);
    next_b1 = b1_after;
    const columns8 b1 = skipped < 0 ? candidate.after : candidate.at;
    const columns8 passes = (skipped < 0 ? all(0) : skipped) >> 1;
    const columns8 mode =
        unsigned_min(load(a1) - b1 + coded_element::vertical_0, all(coded_element::horizontal));

    const columns8 mode_length = look_up(load(codes.mode_lengths.data()), mode);
    // The limit only keeps the product from overflowing.
    const columns8 pass_length = unsigned_min(passes, all(too_long)) * element_codes::pass_length;
    const columns8 pass_bits = shift_right(all(codes.repeated_passes), lane_bits - pass_length);
    store(&batch.passes[i], passes);
    store(&batch.mode[i], mode);
    store(&batch.bits[i],
          shift_left(pass_bits, mode_length) | look_up(load(codes.mode_bits.data()), mode));
    store(&batch.length[i], pass_length + mode_length);
    return signs(mode == coded_element::horizontal);
}

/// Appends to element `i` the word at `place` of a table, in the colour of that element's run.
inline void append(const element_codes::by_colour& table, column place, element_batch& batch,
                   std::size_t i) noexcept {
    const std::size_t entry =
        (i % 2 * element_codes::words_per_colour) + static_cast<unsigned>(place);
    const unsigned length = table.lengths[entry];
    const unsigned bits = table.bits[entry];
    batch.bits[i] = static_cast<column>((static_cast<unsigned>(batch.bits[i]) << length) | bits);
    batch.length[i] += static_cast<column>(length);
}

inline void add_run(column run, const element_codes& codes, element_batch& batch,
                    std::size_t i) noexcept {
    if (run >= element_codes::words_per_colour) [[unlikely]] {
        if (run > codes.longest_run) {
            batch.length[i] = too_long;
            return;
        }
        append(codes.makeup, run >> element_codes::makeup_shift, batch, i);
        run &= element_codes::words_per_colour - 1;
    }
    append(codes.terminating, run, batch, i);
}

/// Makes element `i` the a2 of a horizontal mode. `a1` is the batch's first in the coding line.
inline void add_second_run(const column* a1, const element_codes& codes, element_batch& batch,
                           std::size_t i) noexcept {
    const column run = a1[i] - (a1 - 1)[i];
    if (run > codes.longest_run) [[unlikely]] {
        batch.passes[i] = 0;
        batch.mode[i] = coded_element::run_only;
        batch.run[i] = run;
    }
    batch.bits[i] = batch.length[i] = 0;
    add_run(run, codes, batch, i);
}

/// Adds the runs of the horizontal modes. Each element of `too_far` begins one, unless it is the a2
/// of the one before. Returns the place after the last a2. If that is past the batch's `size`, the
/// next batch `begins_with_a2`.
inline std::size_t add_runs(word too_far, bool begins_with_a2, const column* a1,
                            const column* reference, const element_codes& codes,
                            element_batch& batch) noexcept {
    std::size_t end = 0;
    if (begins_with_a2) {
        add_second_run(a1, codes, batch, end++);
        too_far &= ~word{1};
    }
    while (too_far != 0) {
        const auto i = static_cast<std::size_t>(std::countr_zero(too_far));
        too_far &= ~word{3} << i;
        // Pass mode moves a0 to b2, the element before the candidate. With none, this is 0, which
        // is also where a line's first run starts.
        const column b2 = reference[batch.candidate[i] - 1] & -column{batch.passes[i] != 0};
        const column a0 = (a1 - 1)[i] > b2 ? (a1 - 1)[i] : b2;
        add_run(batch.run[i] = a1[i] - a0, codes, batch, i);
        add_second_run(a1, codes, batch, i + 1);
        end = i + 2;
    }
    return end;
}

} // namespace pelpipe::detail::x86::avx2

#endif
