#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/detail/fast_path.hpp>
#include <pelpipe/fax/detail/slow_path.hpp>
#include <pelpipe/fax/line.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// Decodes a line whose data is all in the reader: by the fast path wherever that applies, with the
/// slow path for each code word that it stops at. A one-dimensional line has no `reference`.
inline status decode_whole_line(bit_reader& in, std::size_t width, const fax_line* reference,
                                fax_line& line) noexcept {
    if (width > line.max_width()) {
        return in.fault(errc::buffer_too_small, "the fax_line was made for fewer pels");
    }
    if (reference == &line) {
        return in.fault(errc::invalid_argument, "a fax_line cannot be its own reference");
    }
    slow_path slow;
    slow.start({line, width, reference});
    line_end end = line_end::unfinished;
    while (end == line_end::unfinished) {
        if (slow.fast_path_applies()) {
            line_cursor at = slow.cursor();
            if (read_line_in_registers(at, in)) {
                at.close(line);
                return {};
            }
            slow.start(at);
        }
        end = slow.read_code_word(in);
    }
    slow.close(line);
    return end == line_end::complete ? status{} : line_fault(end, in, 0);
}

} // namespace pelpipe::detail
