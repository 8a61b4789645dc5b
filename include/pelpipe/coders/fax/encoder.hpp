#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/coders/fax/code_tables.hpp>
#include <pelpipe/coders/fax/line_encoder.hpp>
#include <pelpipe/coders/fax/line_pair.hpp>
#include <pelpipe/coders/fax/options.hpp>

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
        if (!lines_.ready()) [[unlikely]] {
            return;
        }
        const bool one_dimensional = format_.k >= 0 && rows_until_1d_ == 0;
        if (format_.k > 0) {
            rows_until_1d_ = (one_dimensional ? format_.k : rows_until_1d_) - 1;
        }
        frame_row(one_dimensional);
        lines_.coding().assign(row, width_, !format_.black_is_1);
        if (one_dimensional) {
            encode_line(lines_.coding(), *out_);
        } else {
            encode_line(lines_.coding(), lines_.reference(), *out_);
        }
        lines_.advance();
        ++rows_;
    }

    /// Ends the page. The writer is left open for whatever follows.
    void finish() {
        if (!format_.end_of_line || !format_.end_of_block) {
            align();
        }
        if (format_.end_of_block) {
            if (format_.end_of_line) {
                fill();
            }
            const unsigned eols =
                format_.k < 0 ? detail::t4::eols_in_eofb : detail::t4::eols_in_rtc;
            for (unsigned i = 0; i < eols; ++i) {
                put(detail::t4::eol);
                put_tag(true);
            }
        }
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

    void frame_row(bool one_dimensional) {
        if (!format_.end_of_line) {
            align();
            if (format_.tag_without_eol) {
                put_tag(one_dimensional);
            }
            return;
        }
        fill();
        put(detail::t4::eol);
        if (format_.padding == fax_padding::after_eol) {
            align();
        }
        put_tag(one_dimensional);
        if (format_.padding == fax_padding::after_tag) {
            align();
        }
        row_start_ = out_->position();
    }

    /// The zeros before an EOL.
    void fill() {
        if (rows_ != 0 && format_.min_row_bits != 0) {
            const std::uint64_t length =
                out_->position() - row_start_ + detail::t4::eol.length + (format_.k > 0 ? 1 : 0);
            out_->put_zeros(length < format_.min_row_bits ? format_.min_row_bits - length : 0);
        }
        if (format_.padding == fax_padding::before_eol) {
            align(detail::t4::eol.length);
        }
    }

    /// Pads so that the boundary comes `ahead` bits from here.
    void align(unsigned ahead = 0) {
        if (format_.alignment != fax_alignment::none) {
            const auto mask = static_cast<unsigned>(format_.alignment) - 1;
            out_->put_zeros((std::uint64_t{0} - out_->position() - ahead) & mask);
        }
    }

    void put_tag(bool one_dimensional) {
        if (format_.k > 0) {
            out_->put(one_dimensional ? 1 : 0, 1);
        }
    }

    void put(code_word code) { out_->put(code.bits, code.length); }

    detail::line_pair lines_;
    fax_format format_;
    std::size_t width_;
    bit_writer* out_;
    std::size_t rows_ = 0;
    std::uint64_t row_start_ = 0;
    int rows_until_1d_ = 0;
};

} // namespace pelpipe
