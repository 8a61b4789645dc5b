#pragma once

#include "base/finding.hpp"
#include "base/text.hpp"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::cli {

/// The offsets of a page's directory, and of its transparency mask's or else 0.
struct tiff_page_place {
    std::uint64_t directory = 0;
    std::uint64_t mask = 0;
};

/// What a TIFF file holds, from its directories alone.
struct tiff_outline {
    std::vector<tiff_page_place> pages;
    std::vector<finding> findings; ///< About the directories that are no pages.
    std::size_t directories = 0;   ///< In the main chain.
    bool chain_breaks = false;     ///< After those.
    std::size_t end = 0;           ///< Past the last byte that any directory refers to.
    bool open_ended = false;       ///< The last strip or tile has no valid length, and may go on.
};

tiff_outline outline_tiff(byte_span file);

} // namespace pelpipe::cli
