#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/detail/settled.hpp>
#include <pelpipe/fax/detail/line_cursor.hpp>
#include <pelpipe/fax/detail/run_groups.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// Reads code words from a copy of a reader's window, so that the fast path can still decline them.
struct lookahead {
    /// The most bits that `take_run` takes.
    static constexpr unsigned longest_run_code = t4::longest_code + t4::longest_terminating_code;

    word window = 0;
    unsigned length = 0; ///< The bits taken so far.

    /// Takes a run with at most one make-up word, and returns where it ends; or else -1.
    [[gnu::always_inline]] column take_run(std::size_t colour, column start) noexcept {
        const t4::run_entry* entry = &t4::find_run(window, colour);
        if (entry->terminating == 0) {
            start += entry->run;
            consume(entry->length);
            entry = &t4::find_run(window, colour);
            if (entry->terminating == 0) {
                return -1;
            }
        }
        consume(entry->length);
        return start + entry->run;
    }

    void consume(unsigned bits) noexcept {
        window <<= bits;
        length += bits;
    }
};

/// Takes the `run_group` that `window` begins with, unless a run is empty or reaches the width.
/// Both changing elements are always stored, and `next` passes only the real ones. The table
/// alternates white and black. Keeping the colour as `groups`, a pointer into it, saves an addition
/// between one look-up and the next.
[[gnu::always_inline]] inline bool take_run_group(word window, const t4::run_group*& groups,
                                                  line_cursor& at, bit_reader& in) noexcept {
    const t4::run_group& group = groups[2 * (window >> (word_bits - t4::run_group::index_bits))];
    const column a1 = at.a0 + group.first_run();
    const column a2 = a1 + group.second_run();
    // Only a line's first run may be empty.
    if (a2 >= at.width || a1 <= at.next[-1] || group.length() == 0) [[unlikely]] {
        return false;
    }
    at.next[0] = a1;
    at.next[1] = a2;
    at.next += group.runs_ended();
    at.a0 = a2;
    groups = settled(&t4::run_groups[group.next_colour()]);
    reader_access::consume(in, group.length());
    return true;
}

/// The fast path of the one-dimensional code (see fast_path.hpp). Each iteration takes three
/// groups, or fewer and then one run of any kind.
[[gnu::always_inline]] inline bool read_runs_fast(line_cursor& at, bit_reader& in) noexcept {
    const column start = at.a0;
    const t4::run_group* groups = &t4::run_groups[at.colour()];
    while (in.can_refill_fast()) {
        const word window = in.window();
        reader_access::refill_fast(in);
        if (take_run_group(window, groups, at, in) && take_run_group(in.window(), groups, at, in) &&
            take_run_group(in.window(), groups, at, in)) [[likely]] {
            continue;
        }
        // A long code word, or the end of the line.
        lookahead ahead{in.window()};
        const column a1 = ahead.take_run(at.colour(), at.a0);
        if (a1 > at.width || a1 <= at.next[-1]) [[unlikely]] {
            break;
        }
        at.a0 = *at.next++ = a1;
        groups = &t4::run_groups[at.colour()];
        reader_access::consume(in, ahead.length);
        if (a1 == at.width) {
            return true;
        }
    }
    // If a0 has moved past the last change, a make-up word was read last.
    at.in_run = at.a0 != start && at.a0 != at.next[-1];
    return false;
}

} // namespace pelpipe::detail
