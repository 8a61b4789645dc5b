#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/ans/decoder.hpp>
#include <pelpipe/coders/detail/ans/encoder.hpp>
#include <pelpipe/core/detail/alphabet.hpp>
#include <pelpipe/core/detail/compiled.hpp>

#include <algorithm>
#include <cstddef>

namespace pelpipe {

/// Codes symbols of which small ones mean small errors, as `activity_codes` does, but with
/// asymmetric numeral systems. Those spend fractions of a bit, and are faster, since several pels
/// are decoded at once. Its tables are fitted to each plane, and go into the stream.
struct ans_symbols {
    using input = symbol_plane;

    template <detail::compiled = detail::compiled::on_use>
    static void encode(symbol_view plane, bit_writer& out) {
        detail::assert_within_alphabet(plane);
        const extent size = plane.symbols.size();
        if (size.empty()) {
            return;
        }
        detail::ans_encoder encoder{plane.symbols};
        detail::dispatch_to_avx2(best_kernels(), [&](auto /*tag*/) {
            encoder.write_tables(encoder.count(), out);
            const std::size_t rows = detail::ans_block_rows(size);
            for (std::size_t top = 0; top < size.height; top += rows) {
                encoder.write_block(top, std::min(rows, size.height - top), out);
            }
        });
    }

    template <detail::compiled = detail::compiled::on_use>
    static status decode(bit_reader& in, mutable_symbol_view plane) {
        const extent size = plane.symbols.size();
        if (size.empty()) {
            return {};
        }
        detail::ans_decoder decoder{plane.symbols};
        status done = decoder.read_tables(in, plane.alphabet);
        const std::size_t rows = detail::ans_block_rows(size);
        for (std::size_t top = 0; done && top < size.height; top += rows) {
            done = detail::dispatch_to_avx2(best_kernels(), [&](auto /*tag*/) {
                return decoder.read_block(top, std::min(rows, size.height - top), in);
            });
        }
        return done;
    }
};

} // namespace pelpipe
