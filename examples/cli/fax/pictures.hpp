#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <cstdint>

/// Finds the parts of a page whose tones matter more than their edges.
namespace pelpipe::cli {

/// A small map of the page, black where it is a halftone or a dither. Those are the areas that
/// change colour often, along rows and along columns, or have lone dots, with none of the gaps of
/// print.
bilevel_image find_halftones(bilevel_view page);

struct photographs {
    bilevel_image map;        ///< Black where tones are kept.
    gray_image tones;         ///< The page, evenly lit if it is a printed sheet.
    std::uint8_t paper = 255; ///< The tone that is to be white.
};

/// Shadows, a desk around the sheet, and print in a tinted or dark box are no photographs. A page
/// with no printed paper is one.
photographs find_photographs(gray_view page);

} // namespace pelpipe::cli
