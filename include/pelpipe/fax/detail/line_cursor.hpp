#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/fax/line.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// How far the decoding of a line has got, in the terms of T.4 section 4.2.1.3.1. The fast and the
/// slow path hand it back and forth. The lists are those of a `fax_line`, so `next[-1]` is -1 at
/// the start, and the reference line goes on with copies of the width.
struct line_cursor {
    column* first = nullptr;               ///< The changing elements of the coding line.
    column* next = nullptr;                ///< Where a1 will go.
    const column* reference = nullptr;     ///< Null for a one-dimensional line.
    const column* reference_end = nullptr; ///< Its first copy of the width.
    const column* b1 = nullptr;            ///< In `reference`, so b2 is `b1[1]`.
    column a0 = 0;
    column width = 0;
    bool in_run = false; ///< After a make-up code word.

    line_cursor() noexcept = default;
    /// The start of a line in the one-dimensional code, or against a line `above` in the
    /// two-dimensional.
    line_cursor(fax_line& line, std::size_t pels, const fax_line* above) noexcept
        : first(line_access::list(line)), next(first),
          reference(above != nullptr ? above->changes().data() : nullptr),
          reference_end(above != nullptr ? reference + above->changes().size() : nullptr),
          b1(reference), width(static_cast<column>(pels)) {}

    /// Of the run that begins at a0: 1 for black.
    [[nodiscard]] std::size_t colour() const noexcept {
        return static_cast<std::size_t>(next - first) % 2;
    }

    /// Ends the list of `line`, which has no use for a change just past its last pel.
    void close(fax_line& line) const noexcept {
        line_access::close(line,
                           static_cast<std::size_t>(next - first) - (next[-1] == width ? 1 : 0),
                           static_cast<std::size_t>(width));
    }
};

} // namespace pelpipe::detail
