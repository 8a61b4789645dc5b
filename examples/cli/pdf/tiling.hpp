#pragma once

#include "drawing.hpp"
#include "pdf_file.hpp"

namespace pelpipe::cli::pdf {

/// Where all the pictures lie.
box area_of(const std::vector<drawn_picture>& pictures);

/// Whether any of the pictures lie over each other by more than rounding explains.
bool pictures_overlap(const std::vector<drawn_picture>& pictures);

/// Gives a picture that has its size, and fills `area` of its page, its resolution. Reports what a
/// page that is written from it would lack.
void fit_to_sheet(const box& area, const sheet& page, pdf_page& joined, finding_list& findings);

/// Reports any skew, and a crop.
void report_placement(const placement& placed, finding_list& findings);

/// The one picture that these make, with a tile for each that still lacks its image. With none it
/// is a blank page. It throws unless they abut to fill a rectangle at one resolution.
pdf_page join_pictures(const std::vector<drawn_picture>& pictures, const sheet& page,
                       finding_list& findings);

} // namespace pelpipe::cli::pdf
