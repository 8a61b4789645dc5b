#pragma once

#include <pelpipe/core/extent.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// How a region's pels combine with those that the page has so far. Black is true.
enum class jbig2_operator : std::uint8_t { bit_or, bit_and, bit_xor, bit_xnor, replace };

/// A coded generic region. Its stream, as `encode<jbig2>` makes it, is in someone else's memory.
struct jbig2_region {
    extent size;
    std::span<const std::uint8_t> stream;
    std::size_t x = 0;
    std::size_t y = 0;
    jbig2_operator combination = jbig2_operator::bit_or;
};

} // namespace pelpipe
