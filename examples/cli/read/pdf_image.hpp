#pragma once

#include "reader.hpp"

#include "pdf/pdf_image.hpp"

#include <pelpipe/fax/container_parameters.hpp>

#include <string>

namespace pelpipe::cli {

/// What the folder pdf/ needs of the limits, which must outlive it.
pdf_limits pdf_limits_for(const limits& allowed);

/// Those of an image with CCITT data, as it states them.
pdf_fax_parameters fax_parameters(const pdf_image& image);

/// An image object's pels in their colours, as stored and at its stated size. What its data lacks
/// is white.
page decode_pdf_image(const pdf_image& image, const read_settings& wanted);

/// Gives an image's page the alpha channel that its mask has been decoded to.
void add_alpha(page& picture, page mask, const limits& allowed);

/// Such as "CCITT G4", or "4-bit gray".
std::string pdf_coding(const pdf_image& image);

} // namespace pelpipe::cli
