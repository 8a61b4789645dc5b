#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/detail/fast_path.hpp>
#include <pelpipe/fax/detail/framing.hpp>
#include <pelpipe/fax/detail/line_pair.hpp>
#include <pelpipe/fax/detail/slow_path.hpp>
#include <pelpipe/fax/line_decoder.hpp>
#include <pelpipe/fax/options.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace pelpipe {

namespace detail {
struct decoder_access;
}

/// What `fax_decoder::next_row` did, when it did not fail.
enum class fax_event : std::uint8_t {
    row,         ///< It wrote a row.
    needs_input, ///< It used up the piece: call `feed` or `finish`.
    end_of_page, ///< It met RTC, EOFB or, after `finish`, the end of the data.
};

/// Decodes a page a row at a time from input in pieces of any size, in memory proportional to the
/// width. The rows and the report do not depend on where the pieces are cut.
class fax_decoder {
public:
    /// Allocates its workspace.
    fax_decoder(std::size_t width, const fax_options& options)
        : fax_decoder(detail::line_pair{width, options}, width, options) {}

    /// Works in `workspace`, of `fax_workspace_size(width)` entries, and never allocates.
    fax_decoder(std::size_t width, const fax_options& options, std::span<column> workspace) noexcept
        : fax_decoder(detail::line_pair{width, options, workspace}, width, options) {}

    /// Gives it the next piece, at the start or after `needs_input`. The piece is read in place,
    /// so it must stay valid until the next `needs_input`. After `end_of_page`, pieces are ignored.
    void feed(std::span<const std::uint8_t> piece) noexcept {
        if (framing_.ended()) {
            return;
        }
        if (state_ && (!hungry_ || last_)) {
            state_ = error{errc::invalid_argument, "feed() was called without needs_input"};
            return;
        }
        in_.feed(piece);
        hungry_ = piece.empty();
    }
    template <detail::temporary_owner_of<std::uint8_t> Bytes>
    void feed(Bytes&& piece) = delete;

    /// Says that the piece last fed is the end of the data.
    void finish() noexcept { last_ = true; }

    /// Decodes into `row`, which is packed as in a `bilevel_view`. It is written only when the
    /// event is `row`. After an error, every call returns that error.
    result<fax_event> next_row(std::span<std::uint8_t> row) noexcept {
        if (row.size() < packed_size(width_)) [[unlikely]] {
            return error{errc::buffer_too_small, "the row is shorter than the width", report_.rows};
        }
        return next_rows({row.data(), {width_, 1}});
    }

    /// As `next_row`, but only decodes.
    result<fax_event> skip_row() noexcept { return next_rows({nullptr, {width_, 1}, 0}); }

    /// Decodes into one row of `rows` after another. The event is `row` if it filled them all;
    /// otherwise `report().rows` tells how far it got. A view with no memory and a stride of 0
    /// skips that many rows.
    result<fax_event> next_rows(const mutable_bilevel_view& rows) noexcept {
        if (rows.width() != width_) [[unlikely]] {
            return error{errc::invalid_argument, "the rows are not of the decoder's width",
                         report_.rows};
        }
        fax_event event = fax_event::row;
        for (std::size_t y = 0; y < rows.height() && event == fax_event::row && state_;) {
            if (in_.can_refill_fast(detail::fast_path_bytes) &&
                (in_line_ ? slow_.fast_path_applies() : fast_path_allowed_ && !lost_reference_))
                [[likely]] {
                y = detail::dispatch_to_avx2_or_neon(
                    detail::line_access::kernel_set(lines_.coding()),
                    [&](auto set) { return read_rows_fast(set, rows, y); });
            }
            if (y < rows.height()) {
                const std::size_t before = report_.rows;
                event = in_line_ ? read_code_word() : begin_row();
                if (report_.rows != before) {
                    paint(rows, y++);
                }
            }
        }
        if (!state_) [[unlikely]] {
            return state_.error();
        }
        hungry_ = event == fax_event::needs_input;
        return event;
    }

    [[nodiscard]] fax_report report() const noexcept {
        fax_report now = report_;
        now.junk_bits = framing_.junk_bits();
        now.bits_read = in_.position();
        return now;
    }

private:
    friend detail::decoder_access;
    using frame = detail::frame;
    using line_end = detail::line_end;

    fax_decoder(detail::line_pair lines, std::size_t width, const fax_options& options) noexcept
        : lines_(std::move(lines)), framing_(options.format), slow_(options.keep_empty_runs),
          in_({}, options.format.order), state_(lines_.ready()), width_(width),
          recovery_(options.recovery), invert_(!options.format.black_is_1),
          fill_with_black_(options.fill_with_black), resynchronises_(options.format.k > 0),
          fast_path_allowed_(!options.keep_empty_runs) {
        if (options.start_at_eol != 0) {
            framing_.skip_junk(options.start_at_eol);
        }
    }

    /// Decodes rows from `y` on while the fast path can, and returns the one that it stopped in.
    template <detail::kernel_tag Tag>
    [[gnu::always_inline, gnu::flatten]] std::size_t
    read_rows_fast(Tag set, const mutable_bilevel_view& rows, std::size_t y) noexcept {
        bit_reader in{in_};
        detail::line_cursor at = slow_.cursor();
        bool in_line = in_line_;
        fax_line* coding = &lines_.coding();
        fax_line* reference = &lines_.reference();
        for (; y < rows.height(); ++y) {
            if (!in_line) {
                if (reference->changes().empty() && framing_.between_bare_2d_rows()) {
                    const std::size_t count = detail::read_white_lines(in, rows.height() - y);
                    paint_white(rows, y, count);
                    report_.rows += count;
                    y += count;
                }
                const frame found =
                    y < rows.height() ? framing_.advance_fast(in) : frame::unfinished;
                if (found == frame::unfinished) {
                    break;
                }
                at = {*coding, width_, found == frame::row_2d ? reference : nullptr};
            }
            in_line = !detail::read_line_fast(set, at, in);
            if (in_line) {
                slow_.start(at);
                break;
            }
            at.close(*coding);
            if (rows.data() != nullptr) {
                detail::line_access::paint(*coding, rows.row(y).data(), invert_);
            }
            std::swap(coding, reference);
            lines_.advance();
            ++report_.rows;
        }
        if (in_line) {
            slow_.remember(in_, in.position());
        }
        in_ = in;
        in_line_ = in_line;
        return y;
    }

    detail::line_cursor start_of_line(frame kind) noexcept {
        return {lines_.coding(), width_, kind == frame::row_2d ? &lines_.reference() : nullptr};
    }

    /// The last row decoded is the reference line.
    void paint(const mutable_bilevel_view& rows, std::size_t y) noexcept {
        if (rows.data() != nullptr) {
            detail::line_access::paint(lines_.reference(), rows.row(y).data(), invert_);
        }
    }

    void paint_white(const mutable_bilevel_view& rows, std::size_t y,
                     std::size_t count) const noexcept {
        if (rows.data() != nullptr && count != 0) {
            fill_pels(rows.rows(y, count), invert_);
        }
    }

    /// Like `read_code_word`, it returns `row` to go on, whether or not it has finished one.
    fax_event begin_row() noexcept {
        const frame found = resynchronise(framing_.advance(in_, last_));
        if (found != frame::row_1d && found != frame::row_2d) {
            return found == frame::starved ? fax_event::needs_input : fax_event::end_of_page;
        }
        if (found == frame::row_2d && lost_reference_) {
            framing_.seek_eol(0);
            return replace_row();
        }
        lost_reference_ = false;
        in_line_ = true;
        slow_.start(start_of_line(found));
        return fax_event::row;
    }

    fax_event read_code_word() noexcept {
        const line_end end = slow_.read_code_word(in_);
        if (end == line_end::unfinished || (end == line_end::starved && !last_)) {
            return end == line_end::starved ? fax_event::needs_input : fax_event::row;
        }
        in_line_ = false;
        return end == line_end::complete ? keep_row() : recover(end);
    }

    /// Goes on from what the framing has found, past any damage, to a row or the end of the input.
    frame resynchronise(frame found) noexcept {
        for (;; found = framing_.advance(in_, last_)) {
            if (found == frame::missing_eol) {
                note(in_.fault(errc::bad_row_length,
                               "a row goes on past the width, or its EOL is damaged",
                               report_.rows - 1));
                framing_.seek_eol(0);
                eol_overdue_ = true;
            } else if (found != frame::broken_eol && found != frame::found_eol) {
                return found;
            } else if (eol_overdue_) {
                eol_overdue_ = false;
                ++(found == frame::broken_eol ? report_.broken_eols : report_.long_rows);
                lost_reference_ = found != frame::broken_eol && resynchronises_;
            }
            if (!state_) {
                return frame::end_of_page;
            }
        }
    }

    fax_event recover(line_end end) noexcept {
        if (framing_.may_be_padding()) {
            framing_.seek_eol(0);
            in_.skip(static_cast<std::uint64_t>(in_.remaining()));
            return fax_event::end_of_page;
        }
        const bool at_eol = end == line_end::no_code && in_.peek(detail::t4::eol_zeros) == 0;
        note(at_eol ? in_.fault(errc::bad_row_length, "an EOL ends a row short of the width",
                                report_.rows)
                    : detail::line_fault(end, in_, report_.rows));
        if (!state_) {
            return fax_event::end_of_page;
        }
        lost_reference_ = resynchronises_ && framing_.framed();
        if (end != line_end::too_long || framing_.framed()) {
            // A wrong code word may have swallowed the first zeros of the EOL.
            framing_.seek_eol(slow_.trailing_zeros());
        }
        if (end == line_end::too_long) {
            ++report_.long_rows;
        } else if (at_eol || end == line_end::starved) {
            ++report_.short_rows;
        } else {
            return replace_row();
        }
        return keep_row();
    }

    fax_event keep_row() noexcept {
        slow_.close(lines_.coding(), fill_with_black_);
        lines_.advance();
        ++report_.rows;
        return fax_event::row;
    }

    fax_event replace_row() noexcept {
        if (recovery_ == fax_recovery::white_row || report_.rows == 0) {
            lines_.reference().clear(width_, fill_with_black_);
        }
        ++report_.replaced_rows;
        ++report_.rows;
        return fax_event::row;
    }

    void note(const error& damage) noexcept {
        if (!report_.damaged()) {
            report_.first_damage = damage;
        }
        if (recovery_ == fax_recovery::strict) {
            state_ = damage;
        }
    }

    detail::line_pair lines_;
    detail::row_framing framing_;
    detail::slow_path slow_;
    bit_reader in_;
    fax_report report_;
    status state_;
    std::size_t width_;
    fax_recovery recovery_;
    bool invert_;
    bool fill_with_black_;
    bool resynchronises_;         ///< One-dimensional rows will come among the others.
    bool fast_path_allowed_;      ///< It cannot keep empty runs.
    bool hungry_ = true;          ///< `feed` may be called.
    bool last_ = false;           ///< No more input will come.
    bool in_line_ = false;        ///< `slow_` holds a row that is partly decoded.
    bool lost_reference_ = false; ///< Damage has spoilt the reference line.
    bool eol_overdue_ = false;    ///< A row was not followed by its EOL.
};

} // namespace pelpipe
