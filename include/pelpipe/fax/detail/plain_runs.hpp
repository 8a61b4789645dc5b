#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/line_place.hpp>
#include <pelpipe/fax/detail/run_groups.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// Code words taken from a reader's window, which the reader consumes only if they prove plain.
struct lookahead {
    word window = 0;
    unsigned length = 0;

    /// Takes a run of at most one make-up word, 25 bits, and returns where it ends. Anything else
    /// gives -1.
    column take_run(std::size_t colour, column start) noexcept {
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

/// The fast loop of the one-dimensional code: see `read_plain`.
inline bool read_plain_runs(line_place& at, bit_reader& in) noexcept {
    const column start = at.a0;
    // Carrying the colour as a pointer saves a step between one look-up and the next.
    const t4::run_group* groups = &t4::run_groups[at.colour()];
    while (in.can_refill_fast()) {
        const t4::run_group& group =
            groups[2 * (in.window() >> (word_bits - t4::run_group::index_bits))];
        in.refill_fast();
        column a1 = at.a0 + group.first();
        const column a2 = a1 + group.second();
        // Only a line's first run may be empty.
        if (a2 < at.width && a1 > at.next[-1] && group.length() != 0) [[likely]] {
            at.next[0] = a1;
            at.next[1] = a2;
            at.next += group.ends();
            at.a0 = a2;
            groups = &t4::run_groups[group.next_colour()];
            in.consume(group.length());
            continue;
        }
        // A long code word, or the end of the line.
        lookahead ahead{in.window()};
        a1 = ahead.take_run(at.colour(), at.a0);
        if (a1 > at.width || a1 <= at.next[-1]) [[unlikely]] {
            break;
        }
        at.a0 = *at.next++ = a1;
        groups = &t4::run_groups[at.colour()];
        in.consume(ahead.length);
        if (a1 == at.width) {
            return true;
        }
    }
    // If a0 has moved past the last change, a make-up word was read last.
    at.in_run = at.a0 != start && at.a0 != at.next[-1];
    return false;
}

} // namespace pelpipe::detail
