#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// The 64 pels from (x, y) on. All round the picture is white.
inline word pels_at(bilevel_view page, std::ptrdiff_t x, std::ptrdiff_t y) noexcept {
    const auto first = static_cast<std::size_t>(x < 0 ? 0 : x);
    if (y < 0 || static_cast<std::size_t>(y) >= page.height() || x <= -std::ptrdiff_t{word_bits} ||
        first >= page.width()) {
        return 0;
    }
    const word pels = load_bits(page.row(static_cast<std::size_t>(y)), first);
    return (pels & leading_mask(page.width() - first)) >> (x < 0 ? -x : 0);
}

} // namespace pelpipe::detail
