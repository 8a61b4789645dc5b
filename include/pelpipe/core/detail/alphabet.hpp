#pragma once

#include <pelpipe/core/detail/all_below.hpp>
#include <pelpipe/core/plane_kinds.hpp>

#include <cassert>
#include <cstddef>

namespace pelpipe::detail {

/// For a link that takes symbols from another, which may be a user's.
inline void assert_within_alphabet([[maybe_unused]] symbol_view plane) noexcept {
    constexpr unsigned every_byte = 256;
    assert(plane.alphabet <= every_byte && "a link states an alphabet of more than 256 symbols");
    for (std::size_t y = 0; plane.alphabet < every_byte && y < plane.symbols.height(); ++y) {
        assert(all_below(plane.symbols.row(y), plane.alphabet) &&
               "a link hands on a symbol that is not below its alphabet");
    }
}

} // namespace pelpipe::detail
