#pragma once

#include "leftovers.hpp"
#include "optional_content.hpp"
#include "pdf_file.hpp"

namespace pelpipe::cli::pdf {

/// What a page shows: its picture, and findings for all else. It throws if the page is no scan.
pdf_page read_scanned_page(const object& page, const optional_content& layers,
                           const pdf_limits& allowed, used_pictures& pictures);

} // namespace pelpipe::cli::pdf
