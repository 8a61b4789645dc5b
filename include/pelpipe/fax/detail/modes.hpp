#pragma once

#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/line.hpp>

#include <concepts>
#include <cstddef>

namespace pelpipe::detail {

/// The flow chart of T.4 section 4.2.1.3, as it stands there. It calls `pass()`, `vertical(index
/// into t4::vertical_codes)` or `horizontal(colour of a0, a0a1, a1a2)` for each mode of the line.
template <std::invocable Pass, std::invocable<std::size_t> Vertical,
          std::invocable<std::size_t, column, column> Horizontal>
void for_each_mode(const fax_line& line, const fax_line& reference, Pass pass, Vertical vertical,
                   Horizontal horizontal) {
    const auto width = static_cast<column>(line.width());
    const column* const first = line.changes().data();
    const column* a1 = first;
    const column* b1 = reference.changes().data();
    for (column a0 = 0;;) {
        const auto index = static_cast<std::size_t>(a1[0] - b1[0]) + t4::vertical_reach;
        if (b1[1] < a1[0]) {
            pass();
            a0 = b1[1];
        } else if (index < t4::vertical_codes.size()) {
            vertical(index);
            a0 = *a1++;
            --b1;
        } else {
            horizontal(static_cast<std::size_t>(a1 - first) % 2, a1[0] - a0, a1[1] - a1[0]);
            a0 = a1[1];
            a1 += 2;
        }
        if (a0 >= width) {
            return;
        }
        while (*b1 <= a0) {
            b1 += 2;
        }
    }
}

} // namespace pelpipe::detail
