#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/column.hpp>
#include <pelpipe/coders/fax/decode_tables.hpp>

#include <cstddef>
#include <cstring>

/// The fast loops of the line decoder. They read the code words of ordinary lines, with one check
/// for input an iteration, and stop before anything else: the end of the piece, an empty run, an
/// extension or damage. They return true if they have finished the line.
namespace pelpipe::detail {

/// How far the decoding of a line has got. The lists are those of a `fax_line`.
struct line_place {
    column* first = nullptr;
    column* next = nullptr;
    const column* reference = nullptr; ///< Null for a one-dimensional line.
    const column* b1 = nullptr;
    column a0 = 0;
    column width = 0;
};

/// Code words taken from a reader's window, which the reader skips only if they prove plain.
struct lookahead {
    word window = 0;
    unsigned length = 0;

    /// Takes a run of at most one make-up word, 25 bits, and returns where it ends. Anything else
    /// gives -1.
    column take_run(std::size_t colour, column start) noexcept {
        const t4::run_entry* entry = &t4::find_run(window, colour);
        if (entry->terminating == 0) {
            start += entry->run;
            skip(entry->length);
            entry = &t4::find_run(window, colour);
            if (entry->terminating == 0) {
                return -1;
            }
        }
        skip(entry->length);
        return start + entry->run;
    }

    void skip(unsigned bits) noexcept {
        window <<= bits;
        length += bits;
    }
};

inline bool read_plain_runs(line_place& at, bit_reader& in) noexcept {
    if ((at.next - at.first) % 2 != 0) {
        return false;
    }
    // Only a line's first run may be empty.
    for (column before = at.next[-1]; in.can_refill_fast(); before = at.a0) {
        in.refill_fast();
        lookahead ahead{in.window()};
        const column a1 = ahead.take_run(0, at.a0);
        if (a1 == at.width) {
            at.a0 = a1;
            in.skip(ahead.length);
            return true;
        }
        const column a2 = ahead.take_run(1, a1);
        if (a1 <= before || a2 <= a1 || a2 > at.width) [[unlikely]] {
            return false;
        }
        at.next[0] = a1;
        at.next[1] = a2;
        at.next += 2;
        at.a0 = a2;
        in.skip(ahead.length);
        if (a2 == at.width) {
            return true;
        }
    }
    return false;
}

inline bool read_plain_modes(line_place& at, bit_reader& in) noexcept {
    using t4::mode_entry;
    while (in.can_refill_fast()) {
        in.refill_fast();
        const mode_entry& entry = t4::find_modes(in.window());
        // Each V(0) makes b1 a changing element, and the one after it the next b1.
        std::memcpy(at.next, at.b1, t4::most_copies * sizeof(column));
        column* next = at.next + entry.copies;
        const column* b1 = at.b1 + entry.copies;
        const column a0 = next[-1] > at.a0 ? next[-1] : at.a0;
        if (a0 >= at.width) {
            // The line ends among the copies.
            unsigned copies = 0;
            while (at.b1[copies] < at.width) {
                ++copies;
            }
            in.skip(copies + 1);
            at.next += copies + 1;
            at.a0 = a0;
            return true;
        }
        if (entry.mode <= mode_entry::pass) [[likely]] {
            // A pass mode is a V(0) from b2 that leaves no changing element.
            b1 += entry.mode;
            const column a1 = *b1 + entry.offset;
            if (a1 <= a0 || a1 > at.width) [[unlikely]] {
                return false;
            }
            *next = a1;
            next += 1 - entry.mode;
            in.skip(entry.length);
            at.a0 = a1;
            b1 += b1[-1] > a1 ? -1 : 1;
        } else {
            lookahead ahead{in.window()};
            ahead.skip(entry.length);
            const auto colour = static_cast<std::size_t>(next - at.first) % 2;
            const column a1 = ahead.take_run(colour, a0);
            const column a2 = ahead.take_run(colour ^ 1U, a1);
            if (entry.mode == mode_entry::none || a1 <= a0 || a2 <= a1 || a2 > at.width ||
                ahead.length > bit_reader::window_bits) [[unlikely]] {
                return false;
            }
            next[0] = a1;
            next[1] = a2;
            next += 2;
            in.skip(ahead.length);
            at.a0 = a2;
            b1 += 2 * (static_cast<int>(b1[0] <= a2) + static_cast<int>(b1[2] <= a2));
        }
        at.next = next;
        if (*b1 <= at.a0) [[unlikely]] {
            if (at.a0 == at.width) {
                return true;
            }
            do {
                b1 += 2;
            } while (*b1 <= at.a0);
        }
        at.b1 = b1;
    }
    return false;
}

inline bool read_plain(line_place& place, bit_reader& reader) noexcept {
    line_place at = place;
    bit_reader in = reader;
    const bool done = at.reference != nullptr ? read_plain_modes(at, in) : read_plain_runs(at, in);
    place = at;
    reader = in;
    return done;
}

} // namespace pelpipe::detail
