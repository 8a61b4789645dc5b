#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/coders/fax/decode_tables.hpp>
#include <pelpipe/coders/fax/line.hpp>
#include <pelpipe/core/result.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// Why the decoding of a line stopped.
enum class line_end : std::uint8_t {
    unfinished, ///< It has not.
    complete,
    too_long,  ///< Complete, but the runs were clipped to the width.
    starved,   ///< The next code word is not all there; decoding can resume.
    no_code,   ///< The next bits are no code word. They may be an EOL.
    backwards, ///< A vertical mode puts a1 left of a0.
};

/// Decodes one line, a code word at a time, so that it can stop anywhere for more input.
class line_decoder {
public:
    /// Begins a line in the one-dimensional code, or with a `reference` in the two-dimensional.
    void start(fax_line& line, std::size_t width, const fax_line* reference) noexcept {
        *this = {};
        first_ = line.data();
        next_ = first_;
        width_ = static_cast<column>(width);
        if (reference != nullptr) {
            reference_ = reference->changes().data();
            b1_ = reference_;
        }
    }

    line_end resume(bit_reader& in, kernels /*set*/) noexcept {
        line_end end = line_end::unfinished;
        while (end == line_end::unfinished) {
            in.refill();
            const bit_reader before = in;
            end = step(in);
            if (const auto length = before.remaining() - in.remaining(); length != 0) {
                last_code_ = before.window() >> (word_bits - length);
            }
        }
        return end;
    }

    /// Makes `line` what has been decoded, and white from there on.
    void close(fax_line& line) noexcept {
        if (colour() != 0) {
            change_at(a0_);
        }
        const auto count = static_cast<std::size_t>(next_ - first_);
        line.close(next_[-1] == width_ ? count - 1 : count, static_cast<std::size_t>(width_));
    }

    /// The zeros that the last code word ended with.
    [[nodiscard]] unsigned trailing_zeros() const noexcept {
        return static_cast<unsigned>(std::countr_zero(last_code_));
    }

private:
    [[nodiscard]] std::size_t colour() const noexcept {
        return static_cast<std::size_t>(next_ - first_) % 2;
    }

    /// Two changes at one place cancel, so the list rises strictly and never outgrows the line,
    /// however many empty runs the stream holds.
    void change_at(column x) noexcept {
        if (next_[-1] == x) {
            --next_;
        } else {
            *next_++ = x;
        }
    }

    void move_to(column x) noexcept {
        too_long_ = too_long_ || x > width_;
        a0_ = x > width_ ? width_ : x;
    }

    line_end step(bit_reader& in) noexcept {
        if (uncompressed_) {
            return read_uncompressed(in);
        }
        return reference_ == nullptr || runs_left_ != 0 ? read_run(in) : read_mode(in);
    }

    line_end read_mode(bit_reader& in) noexcept {
        const t4::mode_entry entry = t4::find_mode(in.window());
        if (entry.kind == t4::mode::none) {
            return read_extension(in, t4::uncompressed_2d);
        }
        if (in.remaining() < entry.length) {
            return line_end::starved;
        }
        if (entry.kind == t4::mode::vertical && b1_[0] + entry.offset < a0_) {
            return line_end::backwards;
        }
        in.skip(entry.length);
        if (entry.kind == t4::mode::horizontal) {
            runs_left_ = 2;
            return line_end::unfinished;
        }
        if (entry.kind == t4::mode::pass) {
            a0_ = b1_[1];
        } else {
            move_to(b1_[0] + entry.offset);
            change_at(a0_);
        }
        return end_of_mode();
    }

    line_end read_run(bit_reader& in) noexcept {
        const t4::run_entry entry = t4::find_run(in.window(), colour());
        if (entry.length() == 0) {
            return read_extension(in, t4::uncompressed_1d);
        }
        if (in.remaining() < entry.length()) {
            return line_end::starved;
        }
        in.skip(entry.length());
        move_to(a0_ + entry.run());
        in_run_ = entry.run() >= static_cast<column>(t4::makeup_step);
        if (in_run_) {
            return line_end::unfinished;
        }
        change_at(a0_);
        runs_left_ /= 2;
        return runs_left_ != 0 ? line_end::unfinished : end_of_mode();
    }

    line_end read_extension(bit_reader& in, code_word entrance) noexcept {
        const bool enters = runs_left_ == 0 && !in_run_ && t4::begins_with(in.window(), entrance);
        if (!enters) {
            return in.remaining() < t4::longest_code ? line_end::starved : line_end::no_code;
        }
        in.skip(entrance.length);
        uncompressed_ = true;
        return line_end::unfinished;
    }

    /// T.4 Table 5. Up to four zeros and a one are those pels; five zeros and a one are five white
    /// pels; six to ten zeros and a one are up to four white pels, the exit, and the next colour.
    line_end read_uncompressed(bit_reader& in) noexcept {
        const int zeros = std::countl_zero(in.window());
        const bool exits = zeros > 5;
        if (zeros > 10) {
            return in.remaining() < t4::longest_code ? line_end::starved : line_end::no_code;
        }
        const auto length = static_cast<unsigned>(zeros + (exits ? 2 : 1));
        if (in.remaining() < length) {
            return line_end::starved;
        }
        const std::size_t last_bit = in.peek(length) & 1U;
        in.skip(length);
        add_pels(0, exits ? zeros - 6 : zeros);
        if (!exits) {
            add_pels(1, zeros < 5 ? 1 : 0);
            return line_end::unfinished;
        }
        if (colour() != last_bit) {
            change_at(a0_);
        }
        uncompressed_ = false;
        return end_of_mode();
    }

    void add_pels(std::size_t pel_colour, column count) noexcept {
        if (count != 0 && colour() != pel_colour) {
            change_at(a0_);
        }
        move_to(a0_ + count);
    }

    /// Finds b1 for the new a0. It is never more than one place before the last b1.
    line_end end_of_mode() noexcept {
        if (a0_ == width_) {
            return too_long_ ? line_end::too_long : line_end::complete;
        }
        if (reference_ != nullptr) {
            b1_ -= (static_cast<std::size_t>(b1_ - reference_) ^ colour()) % 2;
            while (*b1_ <= a0_) {
                b1_ += 2;
            }
        }
        return line_end::unfinished;
    }

    column* first_ = nullptr;
    column* next_ = nullptr;
    const column* reference_ = nullptr;
    const column* b1_ = nullptr;
    word last_code_ = 1;
    column a0_ = 0;
    column width_ = 0;
    unsigned runs_left_ = 0; ///< Of a horizontal mode.
    bool in_run_ = false;    ///< After a make-up code word.
    bool uncompressed_ = false;
    bool too_long_ = false;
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

inline status decode_whole_line(bit_reader& in, std::size_t width, const fax_line* reference,
                                fax_line& line) noexcept {
    line_decoder decoder;
    decoder.start(line, width, reference);
    const line_end end = decoder.resume(in, line.kernel_set());
    decoder.close(line);
    return end == line_end::complete ? status{} : line_fault(end, in, 0);
}

} // namespace detail

/// Reads `width` pels in the one-dimensional code into `line`.
inline status decode_line(bit_reader& in, std::size_t width, fax_line& line) noexcept {
    return detail::decode_whole_line(in, width, nullptr, line);
}

/// Reads as many pels as `reference` has, in the two-dimensional code, into another `line`.
inline status decode_line(bit_reader& in, const fax_line& reference, fax_line& line) noexcept {
    return detail::decode_whole_line(in, reference.width(), &reference, line);
}

} // namespace pelpipe
