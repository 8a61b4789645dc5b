#pragma once

#include "drawing.hpp"
#include "pdf_file.hpp"

/// Pages of mixed raster content: a background, and paint that shows through masks.
namespace pelpipe::cli::pdf {

/// Whether the pictures overlap, and all that lie over others are image masks or have a mask. So is
/// a background that the command has written alone.
bool are_layers(const std::vector<drawn_picture>& pictures);

/// Where any of them shows.
box area_of_layers(const std::vector<drawn_picture>& pictures);

/// The one picture that these make, at the resolution of the finest, with a layer for each that
/// still lacks its paint and its mask.
pdf_page stack_pictures(const std::vector<drawn_picture>& pictures, const sheet& page,
                        finding_list& findings);

/// Gives each layer those, and lays `ground` beneath them. Returns whether together they hide what
/// is beneath. It throws if any cannot be read.
bool read_layers(drawing& drawn, const std::optional<pdf_rgb>& ground, const pdf_limits& allowed,
                 pdf_page& stacked);

} // namespace pelpipe::cli::pdf
