#pragma once

#include "base/page.hpp"
#include "pdf/pdf_file.hpp"

namespace pelpipe::cli {

/// A page of mixed raster content, of which only the mask is still to be coded.
struct layered_page {
    bilevel_image mask; ///< It is padded with white, to cover what the ink does.
    pdf_colour_layers colours;
};

/// Splits a page of 8-bit gray or RGB. `quality` is from 1 to 100.
layered_page layered_for_pdf(page picture, int quality);

/// Makes `coded` show the JPEG picture.
void take_jpeg(pdf_picture& coded, jpeg_data jpeg);

} // namespace pelpipe::cli
