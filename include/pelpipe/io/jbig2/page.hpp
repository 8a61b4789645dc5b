#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/io/resolution.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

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

/// A coded page: its regions are drawn in order, and clipped to it.
struct jbig2_page {
    extent size;
    std::vector<jbig2_region> regions;
    pelpipe::resolution resolution{}; ///< Kept in whole pels a metre.
    bool starts_black = false;
};

/// T.88 annex D.
enum class jbig2_organisation : std::uint8_t {
    sequential,    ///< A file in which each segment's data follows its header.
    random_access, ///< A file with all the headers first.
    embedded,      ///< One page with no file header, as PDF's JBIG2Decode takes it.
};

/// How pages are written. Readers need be told none of this.
struct jbig2_layout {
    jbig2_organisation organisation = jbig2_organisation::sequential;
    /// Unless 0, pages are of unknown height and come in stripes of this many rows, at most 32767.
    /// Their regions then run from top to bottom, each within one stripe.
    std::size_t stripe_height = 0;
    /// Regions end with a mark and a count of rows, and state no length. Not for random access.
    bool unknown_lengths = false;
};

} // namespace pelpipe
