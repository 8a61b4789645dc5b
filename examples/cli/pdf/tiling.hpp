#pragma once

#include "drawing.hpp"
#include "pdf_file.hpp"

namespace pelpipe::cli::pdf {

/// Where all the pictures lie.
box area_of(const std::vector<drawn_picture>& pictures);

/// The one picture that these make, with a tile for each that still lacks its image. With none it
/// is a blank page. It throws unless they abut to fill a rectangle at one resolution.
pdf_page join_pictures(const std::vector<drawn_picture>& pictures, const sheet& page,
                       finding_list& findings);

} // namespace pelpipe::cli::pdf
