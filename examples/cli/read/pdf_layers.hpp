#pragma once

#include "base/page.hpp"
#include "pdf/pdf_file.hpp"
#include "settings.hpp"

#include <string>

namespace pelpipe::cli {

/// Paints a page's layers over each other, into 8-bit gray or RGB.
page merge_pdf_layers(const pdf_page& shown, const read_settings& wanted);

/// Whether any of the layers may have colour.
bool has_colour_layer(const pdf_page& shown);

/// Such as "mixed raster of colour DCT and JBIG2, 52000 bytes, lossy".
std::string pdf_layers_coding(const pdf_page& shown);

} // namespace pelpipe::cli
