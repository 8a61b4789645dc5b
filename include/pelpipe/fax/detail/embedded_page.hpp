#pragma once

#include <pelpipe/fax/detail/page.hpp>
#include <pelpipe/fax/encoder.hpp>
#include <pelpipe/fax/entropy.hpp>

/// A fax page as one part of a longer stream: that of a pipeline, or a JBIG2 segment.
namespace pelpipe::detail {

inline void write_fax_page(bilevel_view page, const fax_options& options, bit_writer& out) {
    if (out.metering()) {
        out.add_entropy(fax_entropy(page, options.format));
    }
    fax_encoder encoder{page.width(), options, out};
    encoder.put_rows(page);
    encoder.finish();
}

/// Leaves `in` just after the page. A page whose bits are reversed occupies whole bytes.
inline status read_fax_page(bit_reader& in, mutable_bilevel_view page, const fax_options& options) {
    const fax_format& format = options.format;
    const auto switch_order = [&](bit_order order) {
        if (format.order != bit_order::msb_first) {
            in.align();
            in.set_order(order);
        }
    };
    fax_decoder decoder{page.width(), options};
    switch_order(format.order);
    decoder_access::read_from(decoder, in);
    const result<fax_report> report = decode_fax_page(decoder, page, options);
    in = decoder_access::reader(decoder);
    if (!format.end_of_block) {
        in.align(static_cast<unsigned>(format.alignment));
    }
    switch_order(bit_order::msb_first);
    return report ? status{} : report.error();
}

} // namespace pelpipe::detail
