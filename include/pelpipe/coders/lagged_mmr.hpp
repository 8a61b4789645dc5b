#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/entropy.hpp>
#include <pelpipe/fax/line.hpp>
#include <pelpipe/fax/line_decoder.hpp>
#include <pelpipe/fax/line_encoder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

/// The coding line and the `lag` lines before it, which start white.
class line_ring {
public:
    line_ring(std::size_t lag, std::size_t width) {
        lines_.reserve(lag + 1);
        for (std::size_t i = 0; i <= lag; ++i) {
            lines_.emplace_back(width);
        }
    }

    [[nodiscard]] fax_line& coding() noexcept { return lines_[coding_]; }
    [[nodiscard]] const fax_line& reference() const noexcept { return lines_[oldest()]; }
    void advance() noexcept { coding_ = oldest(); }

private:
    [[nodiscard]] std::size_t oldest() const noexcept {
        return coding_ + 1 == lines_.size() ? 0 : coding_ + 1;
    }

    std::vector<fax_line> lines_;
    std::size_t coding_ = 0;
};

class lagged_encoder {
public:
    lagged_encoder(std::size_t lag, std::size_t width, bit_writer& out)
        : lines_(lag, width), width_(width), out_(&out) {}

    void put_row(std::span<const std::uint8_t> row) {
        lines_.coding().assign(row, width_);
        encode_line(lines_.coding(), lines_.reference(), *out_);
        if (out_->metering()) {
            statistics_.add(lines_.coding(), lines_.reference());
        }
        lines_.advance();
    }

    void finish() {
        for (unsigned i = 0; i < t4::eols_in_eofb; ++i) {
            out_->put(t4::eol.bits, t4::eol.length);
        }
        out_->add_entropy(statistics_.entropy());
    }

private:
    line_ring lines_;
    fax_statistics statistics_;
    std::size_t width_;
    bit_writer* out_;
};

inline status decode_lagged(std::size_t lag, bit_reader& in, mutable_bilevel_view page) {
    line_ring lines{lag, page.width()};
    for (std::size_t y = 0; y < page.height(); ++y, lines.advance()) {
        if (const status read = decode_line(in, lines.reference(), lines.coding()); !read) {
            error failure = read.error();
            failure.row = y;
            return failure;
        }
        lines.coding().paint(page.row(y));
    }
    for (unsigned i = 0; i < t4::eols_in_eofb; ++i) {
        if (in.get(t4::eol.length) != t4::eol.bits) {
            return in.fault(errc::invalid_code, "no EOFB follows the last row", page.height() - 1);
        }
    }
    return {};
}

} // namespace detail

/// T.6 with the line `Lag` lines back as the reference line, for pictures whose pattern repeats at
/// that distance. Only with a lag of 1 can a fax decoder read it.
template <std::size_t Lag>
    requires(Lag > 0)
struct lagged_mmr {
    using input = bit_plane;

    void encode(bilevel_view page, bit_writer& out) const {
        detail::lagged_encoder encoder = row_encoder(page.width(), out);
        for (std::size_t y = 0; y < page.height(); ++y) {
            encoder.put_row(page.row(y));
        }
        encoder.finish();
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        return detail::decode_lagged(Lag, in, page);
    }

    [[nodiscard]] detail::lagged_encoder row_encoder(std::size_t width, bit_writer& out) const {
        return {Lag, width, out};
    }
};

} // namespace pelpipe
