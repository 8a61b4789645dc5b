#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/error.hpp>
#include <pelpipe/fax/detail/decode_tables.hpp>
#include <pelpipe/fax/detail/line_cursor.hpp>
#include <pelpipe/fax/line.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// Why the decoding of a line stopped.
enum class line_end : std::uint8_t {
    unfinished, ///< It has not.
    complete,
    too_long,  ///< Complete, but the runs were clipped to the width.
    starved,   ///< The next code word is not all there; decoding can resume.
    no_code,   ///< The next bits are no code word. They may be an EOL.
    backwards, ///< A vertical mode puts a1 left of a0.
};

/// Decodes one line, a code word at a time, so that it can stop anywhere for more input. It takes
/// all that the fast path (fast_path.hpp) declines.
class slow_path {
public:
    /// See `fax_options::keep_empty_runs`.
    explicit slow_path(bool keep_empty_runs = false) noexcept
        : keeps_empty_runs_(keep_empty_runs) {}

    /// Begins a line, or takes one over from the fast path.
    void start(const line_cursor& from) noexcept {
        at_ = from;
        runs_left_ = 0;
        uncompressed_ = false;
        too_long_ = false;
    }

    /// Whether the fast path can go on from `cursor()`.
    [[nodiscard]] bool fast_path_applies() const noexcept {
        return !keeps_empty_runs_ && !uncompressed_ && runs_left_ == 0 && !at_.in_run &&
               at_.a0 < at_.width;
    }
    [[nodiscard]] const line_cursor& cursor() const noexcept { return at_; }

    /// Reads one code word, whatever it is.
    line_end read_code_word(bit_reader& in) noexcept {
        in.refill();
        const word window = in.window();
        const std::int64_t left = in.remaining();
        const line_end end = uncompressed_ ? read_uncompressed(in) : read_code(in);
        const auto length = static_cast<unsigned>(left - in.remaining());
        const word bits_read = (window >> 1) >> (word_bits - 1 - length); // The length may be 0.
        last_bits_ = (last_bits_ << length) | bits_read;
        return end;
    }

    /// Keeps the last byte of what the fast path has read from `start` to `position`, for
    /// `trailing_zeros`. That piece of the data may soon be gone.
    [[gnu::noinline]] void remember(const bit_reader& start, std::uint64_t position) noexcept {
        bit_reader from{start};
        const std::uint64_t read = position - from.position();
        const auto kept = static_cast<unsigned>(read < 8 ? read : 8);
        from.skip(read - kept);
        last_bits_ = (last_bits_ << kept) | from.get(kept);
    }

    /// Makes `line` what has been decoded, and of one colour from there on.
    void close(fax_line& line, bool black = false) noexcept {
        if ((at_.colour() != 0) != black) {
            change_at(at_.a0);
        }
        at_.close(line);
    }

    /// The zeros that the line's last code word ended with.
    [[nodiscard]] unsigned trailing_zeros() const noexcept {
        const bool begun = at_.a0 != 0 || at_.next != at_.first;
        constexpr word stop = word{1} << t4::most_trailing_zeros;
        return begun ? static_cast<unsigned>(std::countr_zero(last_bits_ | stop)) : 0;
    }

    /// Whether any line so far had an empty run other than its first and last.
    [[nodiscard]] bool saw_empty_run() const noexcept { return saw_empty_run_; }

private:
    /// How far kept empty runs may take the list beyond one element for each pel. These and the
    /// guards of a `fax_line` must fit in `changes_slack`.
    static constexpr column spare_changes = 16;

    /// Two changes at one place cancel, or are kept only while there is room. So the list never
    /// outgrows the line, however many empty runs the stream holds.
    void change_at(column x) noexcept {
        const bool empty = at_.next[-1] == x;
        saw_empty_run_ = saw_empty_run_ || (empty && x != at_.width);
        const bool may_keep =
            keeps_empty_runs_ && x != at_.width && at_.next - at_.first < x + spare_changes;
        if (empty && !may_keep) {
            --at_.next;
        } else {
            *at_.next++ = x;
        }
    }

    void move_to(column x) noexcept {
        too_long_ = too_long_ || x > at_.width;
        at_.a0 = x > at_.width ? at_.width : x;
    }

    line_end read_code(bit_reader& in) noexcept {
        return at_.reference == nullptr || runs_left_ != 0 ? read_run(in) : read_mode(in);
    }

    line_end read_mode(bit_reader& in) noexcept {
        const t4::mode_entry entry = t4::find_mode(in.window());
        if (entry.mode == t4::mode::none) {
            return read_extension(in, t4::uncompressed_2d);
        }
        if (in.remaining() < entry.length) {
            return line_end::starved;
        }
        if (entry.mode == t4::mode::vertical && at_.b1[0] + entry.offset < at_.a0) {
            return line_end::backwards;
        }
        reader_access::consume(in, entry.length);
        if (entry.mode == t4::mode::horizontal) {
            runs_left_ = 2;
            return line_end::unfinished;
        }
        if (entry.mode == t4::mode::pass) {
            at_.a0 = at_.b1[1];
        } else {
            move_to(at_.b1[0] + entry.offset);
            change_at(at_.a0);
        }
        return end_of_mode();
    }

    line_end read_run(bit_reader& in) noexcept {
        const t4::run_entry entry = t4::find_run(in.window(), at_.colour());
        if (entry.length == 0) {
            return read_extension(in, t4::uncompressed_1d);
        }
        if (in.remaining() < entry.length) {
            return line_end::starved;
        }
        reader_access::consume(in, entry.length);
        move_to(at_.a0 + entry.run);
        at_.in_run = entry.terminating == 0;
        if (at_.in_run) {
            return line_end::unfinished;
        }
        change_at(at_.a0);
        runs_left_ = runs_left_ == 2 ? 1 : 0;
        return runs_left_ != 0 ? line_end::unfinished : end_of_mode();
    }

    line_end read_extension(bit_reader& in, code_word entrance) noexcept {
        const bool enters =
            runs_left_ == 0 && !at_.in_run && t4::begins_with(in.window(), entrance);
        if (!enters) {
            return in.remaining() < t4::longest_code ? line_end::starved : line_end::no_code;
        }
        reader_access::consume(in, entrance.length);
        uncompressed_ = true;
        return line_end::unfinished;
    }

    /// T.4 Table 5. Up to four zeros and a one are those pels; five zeros and a one are five white
    /// pels; six to ten zeros and a one are up to four white pels, the exit, and the next colour.
    line_end read_uncompressed(bit_reader& in) noexcept {
        constexpr int all_white = 5;
        constexpr int shortest_exit = 6;
        constexpr int longest_exit = 10;
        const int zeros = std::countl_zero(in.window());
        const bool exits = zeros >= shortest_exit;
        if (zeros > longest_exit) {
            return in.remaining() < t4::longest_code ? line_end::starved : line_end::no_code;
        }
        const auto length = static_cast<unsigned>(zeros + (exits ? 2 : 1));
        if (in.remaining() < length) {
            return line_end::starved;
        }
        const std::size_t last_bit = in.peek(length) & 1U;
        reader_access::consume(in, length);
        add_pels(0, exits ? zeros - shortest_exit : zeros);
        if (!exits) {
            add_pels(1, zeros < all_white ? 1 : 0);
            return line_end::unfinished;
        }
        if (at_.colour() != last_bit) {
            change_at(at_.a0);
        }
        uncompressed_ = false;
        return end_of_mode();
    }

    void add_pels(std::size_t pel_colour, column count) noexcept {
        if (count != 0 && at_.colour() != pel_colour) {
            change_at(at_.a0);
        }
        move_to(at_.a0 + count);
    }

    /// Finds b1 for the new a0. It is never more than one place before the last b1.
    line_end end_of_mode() noexcept {
        if (at_.a0 == at_.width) {
            return too_long_ ? line_end::too_long : line_end::complete;
        }
        if (at_.reference != nullptr) {
            // Step back if b1 has the wrong colour, which the parity of its index gives.
            at_.b1 -= (static_cast<std::size_t>(at_.b1 - at_.reference) ^ at_.colour()) % 2;
            while (*at_.b1 <= at_.a0) {
                at_.b1 += 2;
            }
        }
        return line_end::unfinished;
    }

    line_cursor at_;
    word last_bits_ = 1;
    unsigned runs_left_ = 0; ///< Of a horizontal mode.
    bool uncompressed_ = false;
    bool too_long_ = false;
    bool keeps_empty_runs_;
    bool saw_empty_run_ = false;
};

inline error line_fault(line_end end, const bit_reader& in, std::size_t row) noexcept {
    switch (end) {
    case line_end::too_long:
        return in.fault(errc::bad_row_length, "a row's runs add up to more than the width", row);
    case line_end::backwards:
        return in.fault(errc::invalid_code, "a vertical mode code moves backwards", row);
    case line_end::starved:
        return in.truncation(row);
    default:
        return in.fault(errc::invalid_code, "the bits are no CCITT code word", row);
    }
}

} // namespace pelpipe::detail
