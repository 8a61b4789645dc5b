#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/detail/line_pair.hpp>
#include <pelpipe/fax/line_encoder.hpp>
#include <pelpipe/fax/options.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// Codes a page a row at a time, in memory proportional to the width. Failures go to the writer,
/// whose `finish` returns them.
class fax_encoder {
public:
    /// Allocates its workspace.
    fax_encoder(std::size_t width, const fax_options& options, bit_writer& out)
        : lines_(width, options), format_(options.format), width_(width), out_(&out) {
        begin();
    }

    /// Works in `workspace`, of `fax_workspace_size(width)` entries, and never allocates.
    fax_encoder(std::size_t width, const fax_options& options, bit_writer& out,
                std::span<column> workspace)
        : lines_(width, options, workspace), format_(options.format), width_(width), out_(&out) {
        begin();
    }

    /// Codes the next row, which is packed as in a `bilevel_view`.
    void put_row(std::span<const std::uint8_t> row) {
        if (row.size() < packed_size(width_)) [[unlikely]] {
            out_->fail({errc::invalid_argument, "the row is shorter than the width", rows_});
            return;
        }
        put_rows({row.data(), {width_, 1}});
    }

    /// Codes the next rows.
    void put_rows(const bilevel_view& rows) {
        if (rows.width() != width_) [[unlikely]] {
            out_->fail({errc::invalid_argument, "the rows are not of the encoder's width", rows_});
        } else if (lines_.ready()) [[likely]] {
            detail::dispatch(detail::line_access::kernel_set(lines_.coding()), [&](auto set) {
                detail::local_writer out{*out_};
                for (std::size_t y = 0; y < rows.height(); ++y) {
                    code_row(set, rows.row(y).data(), out);
                    if (format_.k < 0 && !format_.end_of_line &&
                        format_.alignment == fax_alignment::none &&
                        lines_.reference().changes().empty()) {
                        y += code_white_rows(rows, y, out);
                    }
                }
            });
        }
    }

    /// Ends the page. The writer is left open for whatever follows.
    void finish() {
        put_trailer();
        set_order(bit_order::msb_first);
    }

private:
    void begin() {
        if (!lines_.ready()) {
            out_->fail(lines_.ready().error());
        }
        set_order(format_.order);
    }

    /// An `lsb_first` page takes whole bytes, so that it can sit among other data.
    void set_order(bit_order order) {
        if (format_.order != bit_order::msb_first) {
            out_->align();
            out_->flush();
            out_->set_order(order);
        }
    }

    template <detail::kernel_tag Tag>
    void code_row(Tag set, const std::uint8_t* row, detail::local_writer& out) {
        const bool one_dimensional = format_.k >= 0 && rows_until_1d_ == 0;
        if (format_.k > 0) {
            rows_until_1d_ = (one_dimensional ? format_.k : rows_until_1d_) - 1;
        }
        frame_row(one_dimensional, out);
        fax_line& line = lines_.coding();
        detail::line_access::assign(set, line, row, width_, !format_.black_is_1);
        if (one_dimensional) {
            detail::put_line(set, line, out);
        } else {
            detail::put_line(set, line, lines_.reference(), out);
        }
        lines_.advance();
        ++rows_;
    }

    /// Against a white row, a white one is a single V(0). Codes those that follow white row `y`.
    std::size_t code_white_rows(const bilevel_view& rows, std::size_t y,
                                detail::local_writer& out) {
        const std::size_t count = detail::count_repeats(rows, y);
        for (std::size_t left = count; left != 0;) {
            constexpr unsigned most = detail::write_head::longest_put;
            const auto ones = static_cast<unsigned>(left < most ? left : most);
            out.put((word{1} << ones) - 1, ones);
            left -= ones;
        }
        rows_ += count;
        return count;
    }

    void frame_row(bool one_dimensional, detail::local_writer& out) {
        const detail::code_word tag{one_dimensional && format_.k > 0 ? 1U : 0U,
                                    format_.k > 0 ? 1U : 0U};
        if (!format_.end_of_line) {
            pad(out);
            if (format_.k > 0 && format_.tag_without_eol) {
                put(tag, out);
            }
        } else if (format_.alignment == fax_alignment::none && format_.min_row_bits == 0) {
            put(detail::t4::eol.then(tag), out);
        } else {
            fill(out);
            put(detail::t4::eol, out);
            if (format_.padding == fax_padding::after_eol) {
                pad(out);
            }
            put(tag, out);
            if (format_.padding == fax_padding::after_tag) {
                pad(out);
            }
            row_start_ = out.position();
        }
    }

    void put_trailer() {
        namespace t4 = detail::t4;
        detail::local_writer out{*out_};
        if (format_.end_of_line && format_.end_of_block) {
            fill(out);
        } else {
            pad(out);
            // A last row of 00000011 would otherwise complete an EOL and a tag bit with its
            // padding.
            const bool fill_byte =
                format_.end_of_block && format_.k > 0 && format_.alignment != fax_alignment::none;
            out.put(0, fill_byte ? 8 : 0);
        }
        const unsigned eols = format_.k < 0 ? t4::eols_in_eofb : t4::eols_in_rtc;
        for (unsigned i = 0; format_.end_of_block && i < eols; ++i) {
            put(format_.k > 0 ? t4::eol.then({1, 1}) : t4::eol, out);
            if (i == 0 && format_.end_of_line &&
                (format_.k > 0 ? format_.padding == fax_padding::after_tag
                               : format_.padding != fax_padding::before_eol)) {
                pad(out); // As before a row; or else a tiny last row could pass for part of RTC.
            }
        }
    }

    /// The zeros before an EOL.
    void fill(detail::local_writer& out) const {
        const std::uint64_t closing = detail::t4::eol.length + (format_.k > 0 ? 1 : 0);
        while (rows_ != 0 && out.position() - row_start_ + closing < format_.min_row_bits) {
            out.put(0, 1);
        }
        if (format_.padding == fax_padding::before_eol) {
            pad(out, detail::t4::eol.length);
        }
    }

    /// Writes zeros so that the boundary comes `ahead` bits from here.
    void pad(detail::local_writer& out, unsigned ahead = 0) const {
        if (format_.alignment != fax_alignment::none) {
            const auto mask = static_cast<unsigned>(format_.alignment) - 1;
            out.put(0, (0U - static_cast<unsigned>(out.position()) - ahead) & mask);
        }
    }

    static void put(detail::code_word code, detail::local_writer& out) {
        out.put(code.bits, code.length);
    }

    detail::line_pair lines_;
    fax_format format_;
    std::size_t width_;
    bit_writer* out_;
    std::size_t rows_ = 0;
    std::uint64_t row_start_ = 0;
    int rows_until_1d_ = 0;
};

} // namespace pelpipe
