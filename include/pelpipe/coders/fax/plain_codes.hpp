#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/column.hpp>
#include <pelpipe/coders/fax/decode_tables.hpp>
#include <pelpipe/coders/fax/line.hpp>

#include <bit>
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

    line_place() noexcept = default;
    /// The start of a line in the one-dimensional code, or against a line `above` in the
    /// two-dimensional.
    line_place(fax_line& line, std::size_t pels, const fax_line* above) noexcept
        : first(line.data()), next(first),
          reference(above != nullptr ? above->changes().data() : nullptr), b1(reference),
          width(static_cast<column>(pels)) {}

    /// Ends the list of `line`, which has no use for a change just past its last pel.
    void close(fax_line& line) const noexcept {
        line.close(static_cast<std::size_t>(next - first) - (next[-1] == width ? 1 : 0),
                   static_cast<std::size_t>(width));
    }
};

/// Code words taken from a reader's window, which the reader skips only if they prove plain.
struct lookahead {
    word window = 0;
    unsigned length = 0;

    /// Takes a run of at most one make-up word, 25 bits, and returns where it ends. Anything else
    /// gives -1.
    column take_run(std::size_t colour, column start) noexcept {
        return take_run(t4::find_run(window, colour), colour, start);
    }

    column take_run(const t4::run_entry& first, std::size_t colour, column start) noexcept {
        const t4::run_entry* entry = &first;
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
    if ((at.next - at.first) % 2 != 0 || !in.can_refill_fast()) {
        return false;
    }
    in.refill_fast();
    // Only a line's first run may be empty.
    for (column before = at.next[-1]; in.can_refill_fast(); before = at.a0) {
        // A refill loads 64 bits and two runs take 50, so this look-up need not wait for the next.
        const t4::run_entry& white = t4::find_run(in.window(), 0);
        in.refill_fast();
        lookahead ahead{in.window()};
        const column a1 = ahead.take_run(white, 0, at.a0);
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

/// Takes the next table entry if it ends in a vertical or pass mode that stays between b1's
/// neighbours. The next b1 is then simply the element after this one.
inline bool follow_reference(line_place& at, bit_reader& in) noexcept {
    const t4::mode_entry& entry = t4::find_modes(in.window());
    // Each V(0) makes b1 a changing element, and the one after it the next b1.
    std::memcpy(at.next, at.b1, t4::most_copies * sizeof(column));
    const column* const b1 = at.b1 + entry.reference_steps;
    const column a1 = *b1 + entry.offset;
    if (entry.mode > t4::mode::pass || a1 >= b1[1] || a1 - entry.after_copy < b1[-1] || a1 <= at.a0)
        [[unlikely]] {
        return false;
    }
    at.next[entry.copies] = a1;
    at.next += entry.changes;
    at.b1 = b1 + 1;
    at.a0 = a1;
    in.skip(entry.length);
    return true;
}

/// Takes the table entry that `follow_reference` has turned down, whose copies are in place.
inline bool leave_reference(line_place& at, bit_reader& in) noexcept {
    const t4::mode_entry& entry = t4::find_modes(in.window());
    in.refill_fast();
    const column* b1 = at.b1 + entry.copies;
    column* next = at.next + entry.copies;
    const column copied = b1[-1] & -column{entry.after_copy};
    column a0 = copied > at.a0 ? copied : at.a0;
    lookahead ahead{in.window()};
    if (a0 == at.width) {
        // The line ends among the copies.
        for (unsigned i = 0; i < t4::most_copies; ++i) {
            ahead.length += at.b1[i] < at.width ? 1 : 0;
        }
        next = at.next + ++ahead.length;
    } else if (ahead.skip(entry.length); entry.mode == t4::mode::horizontal) {
        const auto colour = static_cast<std::size_t>(next - at.first) % 2;
        const column a1 = ahead.take_run(colour, a0);
        const column a2 = ahead.take_run(colour ^ 1U, a1);
        if (a1 <= a0 || a2 <= a1 || a2 > at.width || ahead.length > bit_reader::window_bits)
            [[unlikely]] {
            return false;
        }
        *next++ = a1;
        *next++ = a2;
        a0 = a2;
        b1 += 2 * (static_cast<int>(b1[0] <= a2) + static_cast<int>(b1[2] <= a2));
    } else {
        b1 = at.b1 + entry.reference_steps;
        const column a1 = *b1 + entry.offset;
        if (entry.mode == t4::mode::none || a1 <= a0 || a1 > at.width) [[unlikely]] {
            return false;
        }
        *next = a1;
        next = at.next + entry.changes;
        a0 = a1;
        b1 += (2 * (static_cast<int>(b1[-1] <= a1) + static_cast<int>(b1[1] <= a1))) - 1;
    }
    while (*b1 <= a0 && a0 != at.width) {
        b1 += 2;
    }
    in.skip(ahead.length);
    at.next = next;
    at.b1 = b1;
    at.a0 = a0;
    return true;
}

inline bool read_plain_modes(line_place& at, bit_reader& in) noexcept {
    while (in.can_refill_fast(16)) {
        in.refill_fast();
        // Two entries a refill measure as fast as four.
        // NOLINTNEXTLINE(misc-redundant-expression): each call takes the next.
        if (follow_reference(at, in) && follow_reference(at, in)) {
            continue;
        }
        if (!leave_reference(at, in)) {
            return false;
        }
        if (at.a0 == at.width) {
            return true;
        }
    }
    return false;
}

/// The arguments should be local to the caller, so that they stay in registers.
inline bool read_plain(line_place& at, bit_reader& in) noexcept {
    return at.reference != nullptr ? read_plain_modes(at, in) : read_plain_runs(at, in);
}

/// Against a white line, a white one is a single V(0). Reads up to `most` of those.
inline std::size_t read_white_lines(bit_reader& in, std::size_t most) noexcept {
    std::size_t count = 0;
    for (std::size_t ones = bit_reader::window_bits;
         ones == bit_reader::window_bits && in.can_refill_fast(); count += ones) {
        in.refill_fast();
        ones = static_cast<std::size_t>(
            std::countl_one(in.window() & leading_mask(bit_reader::window_bits)));
        ones = ones < most - count ? ones : most - count;
        in.skip(static_cast<unsigned>(ones));
    }
    return count;
}

} // namespace pelpipe::detail
