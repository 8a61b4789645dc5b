#pragma once

#include <pelpipe/fax/detail/line_cursor.hpp>

namespace pelpipe::detail {

/// A `line_cursor` within the fast path of the two-dimensional code. Before the first pel its a0 is
/// -1, as in T.4, where the slow path has 0.
struct mode_cursor : line_cursor {
    explicit mode_cursor(const line_cursor& from) noexcept : line_cursor(from) {
        a0 -= a0 == 0 && next == first ? 1 : 0;
    }

    [[nodiscard]] line_cursor for_slow_path() const noexcept {
        line_cursor plain = static_cast<const line_cursor&>(*this);
        plain.a0 = start_of_run();
        return plain;
    }

    [[nodiscard]] column start_of_run() const noexcept { return a0 < 0 ? 0 : a0; }

    /// Stores the changing elements of a horizontal mode.
    void keep_pair(column a1, column a2) noexcept {
        *next++ = a1;
        a0 = *next++ = a2;
    }

    /// Moves a b1 of the right colour on until it is right of a0, which is less than the width.
    void find_b1() noexcept {
        while (*b1 <= a0) {
            b1 += 2;
        }
    }
};

} // namespace pelpipe::detail
