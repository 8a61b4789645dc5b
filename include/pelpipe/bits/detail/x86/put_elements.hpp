#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/coded_element.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// The last part of the AVX-512 fax encoder (see put_line.hpp): from modes and runs to bits.
///
/// Each 32-bit lane looks up the code words of its element and concatenates them. Neighbouring
/// lanes are then concatenated twice, which leaves four calls of the writer for sixteen elements:
///
///     32-bit lanes    | a | b | c | d | e | f | g | h | ...    each: passes, mode, run
///     pairs           |  ab   |  cd   |  ef   |  gh   | ...
///     fours           | abcd  |   -   | efgh  |   -   | ...
namespace pelpipe::detail::x86 {

/// Sixteen `coded_element`s. The even lanes end white runs, and the odd lanes black ones.
struct elements16 {
    columns16 passes;
    columns16 mode;
    columns16 run;
};

/// The most bits that a lane takes: `1 << length` must fit in a signed 32-bit integer.
inline constexpr column longest_element = 30;
/// Bit 4 * i: the lanes in which a group of four begins.
inline constexpr unsigned first_of_four = 0x1111;

/// Each 64-bit lane gets the value of the next.
[[gnu::target("avx512bw")]] inline words8 next_pair(words8 pairs) noexcept {
    return words8(look_up(columns16(pairs), all(0), lane_numbers + 2));
}

/// Writes the even lanes of `fours`, each in as many bits as that lane of `lengths` says.
[[gnu::target("avx512bw")]] inline void put_fours(words8 fours, words8 lengths, local_writer& out) {
    constexpr std::size_t lengths_at = sizeof(words8) / sizeof(word);
    std::array<word, 2 * lengths_at> stored;
    std::memcpy(stored.data(), &fours, sizeof fours);
    std::memcpy(&stored[lengths_at], &lengths, sizeof lengths);
    // Memory is the quickest way from lanes to registers. This keeps the compiler to it.
    asm("" : "+m"(stored));
    out.put(stored[0], static_cast<unsigned>(stored[lengths_at + 0]));
    out.put(stored[2], static_cast<unsigned>(stored[lengths_at + 2]));
    out.put(stored[4], static_cast<unsigned>(stored[lengths_at + 4]));
    out.put(stored[6], static_cast<unsigned>(stored[lengths_at + 6]));
}

/// Writes sixteen elements. If any is too long for the vectors, all go to `put_one` instead.
template <element_writer Put>
[[gnu::target("avx512bw,avx512vbmi")]] void put_elements(const elements16& elements,
                                                         const element_codes& codes,
                                                         local_writer& out, Put& put_one) {
    const columns16 colour_start = (lane_numbers & 1) * element_codes::words_per_colour;
    const columns16 makeup = colour_start | (elements.run >> element_codes::makeup_shift);
    const columns16 terminating =
        colour_start | (elements.run & (element_codes::words_per_colour - 1));

    // The lengths come first, since they tell whether everything fits.
    const columns16 terminating_length = look_up(codes.terminating.lengths, terminating);
    const unsigned has_run = less(all(coded_element::last_vertical), elements.mode) &
                             less(elements.mode, all(coded_element::nothing));
    const columns16 run_length =
        select(has_run, look_up(codes.makeup.lengths, makeup) + terminating_length, all(0));
    const columns16 mode_and_run_length =
        look_up(load(codes.mode_lengths.data()), all(0), elements.mode) + run_length;
    const columns16 length = mode_and_run_length + (elements.passes * element_codes::pass_length);
    const words8 pair_length = even_lanes(length) + odd_lanes(length);
    const words8 next_pair_length = next_pair(pair_length);
    const words8 four_length = pair_length + next_pair_length;

    const unsigned overflows_lane = less(all(longest_element), length);
    const unsigned overflows_writer =
        less(all(write_head::longest_put), columns16(four_length)) & first_of_four;
    const unsigned needs_more_makeup = less(all(codes.longest_run), elements.run) & has_run;
    if ((overflows_lane | overflows_writer | needs_more_makeup) != 0) [[unlikely]] {
        for (unsigned i = 0; i < column_lanes; ++i) {
            put_one(coded_element{elements.passes[i], elements.mode[i], elements.run[i], i % 2});
        }
        return;
    }

    // No code word has more than 13 bits, so the mask leaves each length as it is.
    const columns16 run_bits = (look_up(codes.makeup.bits, makeup) << (terminating_length & 15)) |
                               look_up(codes.terminating.bits, terminating);
    // Pass codes fill all that is left of the mode, and are then cut off at the element's length.
    const columns16 pass_bits =
        (all(codes.repeated_passes) << mode_and_run_length) & ((all(1) << length) - 1);
    const columns16 mode_bits = look_up(load(codes.mode_bits.data()), all(0), elements.mode)
                                << run_length;
    const columns16 bits = pass_bits | mode_bits | select(has_run, run_bits, all(0));
    const words8 pairs = (even_lanes(bits) << odd_lanes(length)) | odd_lanes(bits);
    const words8 fours = (pairs << next_pair_length) | next_pair(pairs);
    put_fours(fours, four_length, out);
}

} // namespace pelpipe::detail::x86

#endif
