#pragma once

#include <pelpipe/bits/copy_bits.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// The first place from `x` on whose pel has this value, or `width`.
inline std::size_t find_pel(std::span<const std::uint8_t> row, std::size_t x, std::size_t width,
                            bool value) noexcept {
    for (; x < width; x += word_bits) {
        const word pels = value ? load_bits(row, x) : ~load_bits(row, x);
        if (pels != 0) {
            return std::min(x + static_cast<std::size_t>(std::countl_zero(pels)), width);
        }
    }
    return width;
}

} // namespace pelpipe::detail
