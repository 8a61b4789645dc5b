#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/fax/container_parameters.hpp>
#include <pelpipe/fax/decode_fax.hpp>
#include <pelpipe/fax/detail/embedded_page.hpp>
#include <pelpipe/fax/detail/embedded_rows.hpp>
#include <pelpipe/fax/encoder.hpp>
#include <pelpipe/fax/entropy.hpp>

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
        detail::write_fax_page(page, options(), out);
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        return detail::read_fax_page(in, page, options());
    }

    /// Lets `encode` code a range of bits without holding the whole picture.
    [[nodiscard]] fax_encoder row_encoder(std::size_t width, bit_writer& out) const {
        return {width, options(), out};
    }
    /// And `decode_into` and `decode_to` fill one.
    [[nodiscard]] detail::embedded_rows row_decoder(std::size_t width, bit_reader& in) const {
        return {width, options(), in};
    }

private:
    /// The picture exists already, and whoever allocated it has applied the limits.
    [[nodiscard]] fax_options options() const noexcept {
        return {
            .format = format, .recovery = recovery, .limits = limits::none(), .kernels = kernels};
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
    [[nodiscard]] detail::embedded_rows row_decoder(std::size_t width, bit_reader& in) const {
        return fax{Format}.row_decoder(width, in);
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
