#pragma once

#include <pelpipe/core/detail/all_below.hpp>
#include <pelpipe/core/plane_kinds.hpp>

#include <cassert>
#include <cstddef>
#include <utility>

namespace pelpipe::detail {

/// For a link that takes symbols from another, which may be a user's.
inline void assert_within_alphabet(symbol_view plane) noexcept {
    constexpr unsigned every_byte = 256;
    assert(plane.alphabet <= every_byte && "a link states an alphabet of more than 256 symbols");
    // Rows with no gap between them are checked as one.
    const gray_view symbols = plane.symbols;
    const gray_view rows = std::cmp_equal(symbols.stride(), symbols.width())
                               ? gray_view{symbols.data(), {symbols.size().area(), 1}}
                               : symbols;
    for (std::size_t y = 0; plane.alphabet < every_byte && y < rows.height(); ++y) {
        assert(all_below(rows.row(y), plane.alphabet) &&
               "a link hands on a symbol that is not below its alphabet");
    }
}

} // namespace pelpipe::detail
