#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/coders/fax/code_tables.hpp>
#include <pelpipe/coders/fax/line.hpp>
#include <pelpipe/coders/fax/modes.hpp>
#include <pelpipe/coders/fax/run_code.hpp>

#include <cstddef>

namespace pelpipe {

/// Writes a line in the one-dimensional code of T.4 section 4.1, with no EOL.
inline void encode_line(const fax_line& line, bit_writer& out) {
    const column* const changes = line.changes().data();
    column start = 0;
    for (std::size_t i = 0; i <= line.changes().size(); ++i) {
        put_fax_run(out, i % 2 != 0, static_cast<std::size_t>(changes[i] - start));
        start = changes[i];
    }
}

/// Writes a line in the two-dimensional code of T.4 section 4.2 and T.6, against a reference line
/// of the same width.
inline void encode_line(const fax_line& line, const fax_line& reference, bit_writer& out) {
    namespace t4 = detail::t4;
    const auto put = [&](code_word code) { out.put(code.bits, code.length); };
    detail::for_each_mode(
        line, reference, [&] { put(t4::pass_code); },
        [&](std::size_t index) { put(t4::vertical_codes[index]); },
        [&](std::size_t colour, column first, column second) {
            put(t4::horizontal_code);
            put_fax_run(out, colour != 0, static_cast<std::size_t>(first));
            put_fax_run(out, colour == 0, static_cast<std::size_t>(second));
        });
}

} // namespace pelpipe
