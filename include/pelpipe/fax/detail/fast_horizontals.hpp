#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/detail/settled.hpp>
#include <pelpipe/fax/detail/fast_path_1d.hpp>
#include <pelpipe/fax/detail/mode_cursor.hpp>
#include <pelpipe/fax/detail/run_groups.hpp>

#include <cstddef>

/// Horizontal modes on the fast path (see fast_path_2d.hpp). The next bits are that mode's code.
namespace pelpipe::detail {

/// In bits, of the white words of T.4 Table 2.
inline constexpr unsigned longest_white_code = 8;
/// The most bits of a horizontal mode with no make-up word. One of its runs is white.
inline constexpr unsigned longest_simple_horizontal =
    t4::horizontal_code.length + longest_white_code + t4::longest_terminating_code;

/// A horizontal mode of no more pels than this is taken as the sign of a dither, where others like
/// it follow. Chosen by trial on the CCITT pages and on dithered photographs.
inline constexpr column dither_pels = 4;

/// How far b1 moves is hard to predict, so its first two moves take no branch.
[[gnu::always_inline]] inline void end_horizontal(mode_cursor& at, column a1, column a2) noexcept {
    at.keep_pair(a1, a2);
    at.b1 += 2 * (std::size_t{at.b1[0] <= a2} + std::size_t{at.b1[2] <= a2});
}

/// Takes horizontal modes for as long as one `run_group` holds both runs of each.
[[gnu::always_inline]] inline void take_dithered_horizontals(mode_cursor& at,
                                                             bit_reader& in) noexcept {
    constexpr unsigned code_bits = t4::horizontal_code.length;
    constexpr unsigned run_bits = t4::run_group::index_bits;
    const t4::run_group* const groups = settled(&t4::run_groups[at.colour()]);
    while (t4::begins_with(in.window(), t4::horizontal_code) && in.can_refill_fast()) {
        const word index = (in.window() >> (word_bits - code_bits - run_bits)) -
                           (t4::horizontal_code.bits << run_bits);
        const t4::run_group& group = groups[2 * index];
        const column a1 = at.a0 + group.first_run();
        const column a2 = a1 + group.second_run();
        if (a1 == at.a0 || a2 == a1 || a2 >= at.width) [[unlikely]] {
            return;
        }
        reader_access::refill_fast(in);
        reader_access::consume(in, t4::horizontal_code.length);
        reader_access::consume(in, group.length());
        at.keep_pair(a1, a2);
        at.find_b1();
    }
}

/// Takes a code word, and returns its run; or 0 for bits that are none.
[[gnu::always_inline]] inline column take_run_word(bit_reader& in, std::size_t colour) noexcept {
    const t4::run_entry* const table = settled(&t4::run_entries[colour * t4::run_table_size]);
    t4::run_entry entry = table[in.window() >> (word_bits - t4::run_index_bits)];
    if (entry.length == 0) [[unlikely]] {
        entry = t4::find_run(in.window(), colour);
    }
    reader_access::consume(in, entry.length);
    return entry.run;
}

/// Takes a horizontal mode whose runs have 1 to 63 pels and end within the line, with no refill.
[[gnu::always_inline]] inline bool take_simple_horizontal(mode_cursor& at,
                                                          bit_reader& in) noexcept {
    const auto is_simple = [](column run) { return run > 0 && run < column{t4::makeup_step}; };
    bit_reader ahead{in};
    reader_access::consume(ahead, t4::horizontal_code.length);
    const column first = take_run_word(ahead, at.colour());
    if (!is_simple(first)) [[unlikely]] {
        return false;
    }
    const column second = take_run_word(ahead, at.colour() ^ 1U);
    if (!is_simple(second)) [[unlikely]] {
        return false;
    }
    const column a1 = at.start_of_run() + first;
    if (a1 + second >= at.width) [[unlikely]] {
        return false;
    }
    in = ahead;
    end_horizontal(at, a1, a1 + second);
    at.find_b1();
    // So short a mode has left enough of the window for the next one.
    if (first + second <= dither_pels) [[unlikely]] {
        take_dithered_horizontals(at, in);
    }
    return true;
}

/// Takes a horizontal mode with both its runs, unless one is empty or they pass the width.
[[gnu::always_inline]] inline bool take_horizontal(mode_cursor& at, bit_reader& in) noexcept {
    if (!in.can_refill_fast()) {
        return false;
    }
    reader_access::refill_fast(in);
    lookahead ahead{in.window()};
    ahead.consume(t4::horizontal_code.length);
    const column a1 = ahead.take_run(at.colour(), at.start_of_run());
    const column a2 = ahead.take_run(at.colour() ^ 1U, a1);
    if (a1 <= at.a0 || a2 <= a1 || a2 > at.width) [[unlikely]] {
        return false;
    }
    reader_access::consume(in, ahead.length);
    end_horizontal(at, a1, a2);
    if (a2 != at.width) {
        at.find_b1();
    }
    return true;
}

} // namespace pelpipe::detail
