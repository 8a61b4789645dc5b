#pragma once

#include <pelpipe/fax/detail/decoder_access.hpp>

/// A fax decoder that borrows the reader of a longer stream. A page whose bits are reversed
/// occupies whole bytes.
namespace pelpipe::detail {

inline void switch_bit_order(bit_reader& in, const fax_format& format, bit_order order) noexcept {
    if (format.order != bit_order::msb_first) {
        in.align();
        in.set_order(order);
    }
}

inline void lend_reader(bit_reader& in, fax_decoder& decoder, const fax_format& format) noexcept {
    switch_bit_order(in, format, format.order);
    decoder_access::read_from(decoder, in);
}

/// Leaves `in` just after the page.
inline void take_reader_back(bit_reader& in, fax_decoder& decoder,
                             const fax_format& format) noexcept {
    in = decoder_access::reader(decoder);
    if (!format.end_of_block) {
        in.align(static_cast<unsigned>(format.alignment));
    }
    switch_bit_order(in, format, bit_order::msb_first);
}

} // namespace pelpipe::detail
