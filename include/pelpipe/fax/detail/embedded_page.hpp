#pragma once

#include <pelpipe/fax/detail/embedded_decoder.hpp>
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

/// Leaves `in` just after the page.
inline status read_fax_page(bit_reader& in, mutable_bilevel_view page, const fax_options& options) {
    fax_decoder decoder{page.width(), options};
    lend_reader(in, decoder, options.format);
    const result<fax_report> report = decode_fax_page(decoder, page, options);
    take_reader_back(in, decoder, options.format);
    return report ? status{} : report.error();
}

} // namespace pelpipe::detail
