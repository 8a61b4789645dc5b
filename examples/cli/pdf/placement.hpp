#pragma once

#include "pdf_file.hpp"

#include <qpdf/QPDFObjectHandle.hh>

namespace pelpipe::cli {

/// The stream of the one image that a page draws. It sets the picture's size, resolution and
/// orientation, and throws if the page draws no image, or several.
QPDFObjectHandle find_image(const QPDFObjectHandle& sheet, pdf_picture& placed);

} // namespace pelpipe::cli
