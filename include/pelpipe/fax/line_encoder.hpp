#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/fax/detail/put_line.hpp>
#include <pelpipe/fax/line.hpp>
#include <pelpipe/fax/run_code.hpp>

namespace pelpipe {

/// Writes a line in the one-dimensional code of T.4 section 4.1, with no EOL.
inline void encode_line(const fax_line& line, bit_writer& out) {
    detail::dispatch(detail::line_access::kernel_set(line), [&](auto set) {
        detail::local_writer local{out};
        detail::put_line(set, line, local);
    });
}

/// Writes a line in the two-dimensional code of T.4 section 4.2 and T.6, against a reference line
/// of the same width.
inline void encode_line(const fax_line& line, const fax_line& reference, bit_writer& out) {
    if (line.width() != reference.width()) {
        out.fail({errc::invalid_argument, "a line and its reference line differ in width"});
        return;
    }
    detail::dispatch(detail::line_access::kernel_set(line), [&](auto set) {
        detail::local_writer local{out};
        detail::put_line(set, line, reference, local);
    });
}

} // namespace pelpipe
