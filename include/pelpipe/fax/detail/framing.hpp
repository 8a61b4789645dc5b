#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/decode_tables.hpp>
#include <pelpipe/fax/detail/eol_search.hpp>
#include <pelpipe/fax/format.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// What the bits between two rows lead to.
enum class frame : std::uint8_t {
    unfinished, ///< Not known yet.
    row_1d,
    row_2d,
    starved,     ///< More input is needed to tell.
    end_of_page, ///< RTC, EOFB or the end of the data.
    missing_eol, ///< Other bits stand where this stream has always had an EOL.
    broken_eol,  ///< The search for an EOL has found one with a single wrong bit.
    found_eol,   ///< The search has found a whole one, or the end of the data.
};

/// Reads what stands between the rows of a CCITT stream: fill, EOLs, tag bits and padding.
/// It can stop anywhere for more input, and what it finds never depends on where it stopped.
///
/// It is a state machine over `phase`. Each part of the gap may be absent, and EOLs may repeat:
///
///     row | padding | fill, EOL | padding | tag bit | padding | next row
///          after_row  fill        after_eol           after_tag
///
/// Enough EOLs in a row are RTC or EOFB, and lead through `trailer` to `ended`. After damage,
/// `seek` skips all up to an EOL. The hard part is that padding and fill are both zeros, and that
/// code words begin with zeros too: see `begins_eol`.
class row_framing {
public:
    explicit row_framing(const fax_format& format) noexcept
        : format_(format), has_eols_(format.end_of_line),
          bare_(format.k <= 0 && format.alignment == fax_alignment::none) {}

    /// Reads on to the next row's data. `last` says that no more input will come.
    frame advance(bit_reader& in, bool last) noexcept {
        frame found = frame::unfinished;
        while (found == frame::unfinished) {
            in.refill();
            found = read_phase(in, last);
        }
        return found;
    }

    /// `advance` for the usual cases, far from the end of the input: nothing or one EOL before the
    /// row. Otherwise it reads nothing and returns `unfinished`.
    frame advance_fast(bit_reader& in) noexcept {
        if (phase_ != phase::after_row || !in.can_refill_fast()) {
            return frame::unfinished;
        }
        reader_access::refill_fast(in);
        unsigned length = 0;
        if (!bare_) {
            const auto zeros = static_cast<unsigned>(std::countl_zero(in.window() | 1U));
            if (!framed_ || format_.padding != fax_padding::before_eol || zeros < t4::eol_zeros ||
                zeros > most_zeros_fast) {
                return frame::unfinished;
            }
            length = zeros + (format_.k > 0 ? 2 : 1); // With the EOL's 1, and any tag bit.
            one_dimensional_ = format_.k > 0 && first_bit(in.window() << (zeros + 1)) != 0;
        }
        // So many zeros may begin another EOL: leave that to `advance`.
        if ((in.window() << length) >> (word_bits - t4::most_leading_zeros) == 0) {
            return frame::unfinished;
        }
        reader_access::consume(in, length);
        return begin_row();
    }

    /// Whether T.6 rows are following each other with nothing between.
    [[nodiscard]] bool between_bare_2d_rows() const noexcept {
        return bare_ && format_.k < 0 && phase_ == phase::after_row && any_row_ && !row_had_eol_;
    }

    /// Has `advance` skip all up to the next EOL, of which `zeros_read` may be behind already.
    void seek_eol(unsigned zeros_read) noexcept {
        phase_ = phase::seek;
        search_.start(zeros_read);
    }

    /// At the start: has `advance` skip all up to the EOL of this number, from 1.
    void skip_junk(unsigned first_eol) noexcept {
        seek_eol(0);
        search_.skip_junk(first_eol);
    }

    /// The bits before the EOL that `skip_junk` asked for.
    [[nodiscard]] std::uint64_t junk_bits() const noexcept { return search_.junk_bits(); }
    [[nodiscard]] bool ended() const noexcept { return phase_ == phase::ended; }
    /// Whether each row is known to be followed by an EOL.
    [[nodiscard]] bool framed() const noexcept { return framed_; }
    /// Whether the row just begun may be nothing but ones that pad the last byte.
    [[nodiscard]] bool may_be_padding() const noexcept { return may_be_padding_; }
    /// Whether any padding so far held a 1, which suggests that the stream is not aligned.
    [[nodiscard]] bool saw_dirty_padding() const noexcept { return dirty_padding_; }

private:
    enum class phase : std::uint8_t { after_row, fill, after_eol, after_tag, seek, trailer, ended };

    /// Enough for `begins_eol`: the longest padding, then three EOLs with their tag bits.
    static constexpr std::int64_t longest_lookahead =
        (static_cast<std::int64_t>(fax_alignment::two_bytes) - 1) +
        (std::int64_t{3} * (t4::eol.length + 1));
    /// The most zeros of fill and EOL that `advance_fast` takes. Any limit would do that leaves the
    /// EOL's 1, a tag bit and the start of the row within the window.
    static constexpr unsigned most_zeros_fast = 32;
    static_assert(most_zeros_fast + 2 + t4::most_leading_zeros <= bit_reader::window_bits);

    static constexpr word first_bit(word window) noexcept { return window >> (word_bits - 1); }

    frame read_phase(bit_reader& in, bool last) noexcept {
        switch (phase_) {
        case phase::fill:
        case phase::seek:
            return read_to_eol(in, last);
        case phase::trailer:
            return read_trailer(in, last);
        case phase::ended:
            return frame::end_of_page;
        default:
            return read_gap(in, last);
        }
    }

    /// At a place where an EOL may begin.
    frame read_gap(bit_reader& in, bool last) noexcept {
        const std::int64_t left = in.remaining();
        const auto zeros = static_cast<unsigned>(std::countl_zero(in.window()));
        const unsigned padding = padding_here(in);
        // The bits that would come before a row's data, if no EOL begins here.
        const unsigned before_data = padding + tag_and_padding_here(in);
        // Some encoders pad the last byte with ones.
        const bool ones_to_end =
            phase_ == phase::after_row && left < 8 && std::countl_one(in.window()) >= left;
        // Whether bits that have not arrived could change the answer.
        const bool unclear = zeros >= left || left <= padding || ones_to_end ||
                             (before_data != 0 && zeros >= t4::eol_zeros);
        if (unclear && left < longest_lookahead && !last) {
            return frame::starved;
        }
        if (left < longest_lookahead && zeros >= left) {
            in.skip(static_cast<std::uint64_t>(left > 0 ? left : 0));
            return end_page();
        }
        may_be_padding_ = may_be_padding_ || ones_to_end;
        if (zeros >= t4::eol_zeros && begins_eol(in.window(), zeros, before_data)) {
            phase_ = phase::fill;
            search_.start(0);
            return frame::unfinished;
        }
        if (phase_ == phase::after_row && framed_) {
            return read_past_row(in, last);
        }
        if (padding != 0) {
            dirty_padding_ = dirty_padding_ || zeros < padding;
            in.skip(padding);
            return frame::unfinished;
        }
        return begin_data(in);
    }

    /// The bits of padding that the format puts at this point of the gap.
    [[nodiscard]] unsigned padding_here(const bit_reader& in) const noexcept {
        if (format_.alignment == fax_alignment::none) {
            return 0;
        }
        const bool after_tag = phase_ == phase::after_tag || format_.k <= 0;
        const bool padded =
            phase_ == phase::after_row ||
            (eols_ != 0 && format_.padding == fax_padding::after_tag && after_tag) ||
            (phase_ == phase::after_eol && format_.padding == fax_padding::after_eol &&
             (format_.k <= 0 || first_bit(in.window()) == 0)); // RTC has tag bits but no padding.
        return padded ? in.padding(static_cast<unsigned>(format_.alignment)) : 0;
    }

    /// Just after an EOL with `fax_padding::after_tag`: the tag bit and the padding after it.
    [[nodiscard]] unsigned tag_and_padding_here(const bit_reader& in) const noexcept {
        const auto boundary = static_cast<unsigned>(format_.alignment);
        const bool applies = phase_ == phase::after_eol && format_.k > 0 &&
                             format_.padding == fax_padding::after_tag;
        return applies ? 1 + ((in.padding(boundary) + boundary - 1) % boundary) : 0;
    }

    /// Padding and the first zeros of a code word can add up to an EOL's. They are one if no code
    /// word begins with that many, if an EOL is due, or if more follow, as no row's data can.
    [[nodiscard]] bool begins_eol(word window, unsigned zeros, unsigned padding) const noexcept {
        if (zeros > padding + t4::most_leading_zeros ||
            (phase_ == phase::after_row ? has_eols_ || framed_ : eols_ > 1)) {
            return true;
        }
        // Tiny rows can look like more EOLs where their padding is longer than a byte's, and like
        // one more where they end in EOLs. In RTC, a tag bit of 1 follows each.
        const bool in_rtc = format_.k <= 0 || (phase_ == phase::after_tag && one_dimensional_);
        if (format_.alignment != fax_alignment::byte || (phase_ != phase::after_row && !in_rtc)) {
            return false;
        }
        word next = window << (zeros + 1);
        for (unsigned needed = phase_ == phase::after_row ? 1 : 2; needed != 0; --needed) {
            next <<= format_.k > 0 ? first_bit(next) : 0;
            if (!t4::begins_with(next, t4::eol)) {
                return false;
            }
            next <<= t4::eol.length;
        }
        return true;
    }

    /// Where an EOL is due. Some encoders first add a run of no pels.
    frame read_past_row(bit_reader& in, bool last) noexcept {
        for (const auto& codes : t4::terminating) {
            if (t4::begins_with(in.window(), codes[0])) {
                reader_access::consume(in, codes[0].length);
                return frame::unfinished;
            }
        }
        if (in.remaining() < t4::longest_code && !last) {
            return frame::starved;
        }
        return in.remaining() < 8 ? end_page() : frame::missing_eol;
    }

    /// Through fill, or in `phase::seek` through anything.
    frame read_to_eol(bit_reader& in, bool last) noexcept {
        using enum eol_search::outcome;
        const bool seeking = phase_ == phase::seek;
        const eol_search::outcome found = search_.read_to_one(in);
        if (found == unfinished || (found == starved && !last)) {
            return found == starved ? frame::starved : frame::unfinished;
        }
        if (found == starved) {
            phase_ = phase::ended;
            return seeking ? frame::found_eol : frame::end_of_page;
        }
        count_eol();
        if (seeking) {
            return found == broken ? frame::broken_eol : frame::found_eol;
        }
        return frame::unfinished;
    }

    void count_eol() noexcept {
        ++eols_;
        has_eols_ = has_eols_ || !any_row_;
        const unsigned in_eofb = has_eols_ ? t4::eols_in_eofb : 1;
        const bool ends = eols_ >= (format_.k < 0 ? in_eofb : t4::eols_in_rtc);
        phase_ = ends ? phase::trailer : phase::after_eol;
    }

    /// What may be left of EOFB or RTC once the end is certain, for a caller that reads on after
    /// it.
    frame read_trailer(bit_reader& in, bool last) noexcept {
        if (format_.k > 0 || (format_.k < 0 && eols_ == 1)) {
            const code_word rest = format_.k > 0 ? code_word{1, 1} : t4::eol;
            if (in.remaining() < rest.length && !last) {
                return frame::starved;
            }
            reader_access::consume(in, t4::begins_with(in.window(), rest) ? rest.length : 0);
        }
        return end_page();
    }

    /// Where no EOL or padding is left: reads any tag bit, and settles the code of the row.
    frame begin_data(bit_reader& in) noexcept {
        const bool tagged = format_.k > 0 && (eols_ != 0 || format_.tag_without_eol);
        if (tagged && phase_ != phase::after_tag) {
            one_dimensional_ = in.get(1) != 0;
            phase_ = phase::after_tag;
            return frame::unfinished;
        }
        if (format_.k > 0 && !tagged) {
            one_dimensional_ = rows_until_1d_ == 0;
            rows_until_1d_ = (one_dimensional_ ? format_.k : rows_until_1d_) - 1;
        }
        framed_ = framed_ || (eols_ != 0 && (format_.end_of_line || row_had_eol_));
        bare_ = bare_ && !framed_;
        return begin_row();
    }

    frame begin_row() noexcept {
        row_had_eol_ = eols_ != 0;
        any_row_ = true;
        eols_ = 0;
        phase_ = phase::after_row;
        return format_.k == 0 || one_dimensional_ ? frame::row_1d : frame::row_2d;
    }

    frame end_page() noexcept {
        phase_ = phase::ended;
        return frame::end_of_page;
    }

    fax_format format_;
    phase phase_ = phase::after_row;
    eol_search search_;
    unsigned eols_ = 0; ///< Since the last row.
    int rows_until_1d_ = 0;
    bool has_eols_;       ///< The format says so, or one came before the first row.
    bool bare_;           ///< Rows may follow each other with nothing between.
    bool framed_ = false; ///< The format promised EOLs and one came, or two rows running had one.
    bool any_row_ = false;
    bool row_had_eol_ = false;
    bool one_dimensional_ = false;
    bool may_be_padding_ = false;
    bool dirty_padding_ = false;
};

} // namespace pelpipe::detail
