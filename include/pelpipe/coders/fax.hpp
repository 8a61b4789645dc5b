#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/fax/container_parameters.hpp>
#include <pelpipe/coders/fax/decode_fax.hpp>
#include <pelpipe/coders/fax/encoder.hpp>
#include <pelpipe/coders/fax/entropy.hpp>
#include <pelpipe/coders/fax/page.hpp>

#include <cstddef>

namespace pelpipe {

/// A CCITT coder whose format is chosen at run time. It decodes exactly the format stated; for
/// data from outside, whose flags may be wrong, and for a report of damage, use `decode_fax`.
struct fax {
    using input = bit_plane;

    fax_format format{};
    fax_recovery recovery = fax_recovery::strict;
    /// The most that may be used; what the CPU lacks is never run.
    pelpipe::kernels kernels = pelpipe::kernels::any;

    void encode(bilevel_view page, bit_writer& out) const {
        if (out.metering()) {
            out.add_entropy(fax_entropy(page, format));
        }
        fax_encoder encoder = row_encoder(page.width(), out);
        encoder.put_rows(page);
        encoder.finish();
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        fax_decoder decoder{page.width(), options()};
        switch_order(in, format.order);
        detail::decoder_access::read_from(decoder, in);
        const result<fax_report> report = detail::decode_fax_page(decoder, page, options());
        in = detail::decoder_access::reader(decoder);
        if (!format.end_of_block) {
            in.align(static_cast<unsigned>(format.alignment));
        }
        switch_order(in, bit_order::msb_first);
        return report ? status{} : report.error();
    }

    /// Lets `encode` code a range of bits without holding the whole picture.
    [[nodiscard]] fax_encoder row_encoder(std::size_t width, bit_writer& out) const {
        return {width, options(), out};
    }

private:
    /// The picture exists already, and whoever allocated it has applied the limits.
    [[nodiscard]] fax_options options() const noexcept {
        return {
            .format = format, .recovery = recovery, .limits = limits::none(), .kernels = kernels};
    }

    void switch_order(bit_reader& in, bit_order order) const noexcept {
        if (format.order != bit_order::msb_first) {
            in.align();
            in.set_order(order);
        }
    }
};

/// A CCITT coder whose format is part of its type.
template <fax_format Format>
struct fixed_fax {
    using input = bit_plane;
    static constexpr fax_format format = Format;

    void encode(bilevel_view page, bit_writer& out) const { fax{Format}.encode(page, out); }
    status decode(bit_reader& in, mutable_bilevel_view page) const {
        return fax{Format}.decode(in, page);
    }
    [[nodiscard]] fax_encoder row_encoder(std::size_t width, bit_writer& out) const {
        return fax{Format}.row_encoder(width, out);
    }
};

/// Modified Huffman: T.4's one-dimensional code, with nothing between or after the rows.
using mh = fixed_fax<fax_format{.k = 0, .end_of_block = false}>;

/// T.4's one-dimensional code as a fax machine sends it: EOLs and RTC.
using mh_framed = fixed_fax<fax_format{.k = 0, .end_of_line = true}>;

/// Modified READ: T.4's two-dimensional code with EOLs and RTC, every K-th row one-dimensional.
template <int K>
    requires(K > 0)
using mr = fixed_fax<fax_format{.k = K, .end_of_line = true}>;

/// Modified modified READ: T.6, ending in EOFB.
using mmr = fixed_fax<fax_format{.k = -1}>;

} // namespace pelpipe
