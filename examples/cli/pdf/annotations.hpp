#pragma once

#include "drawing.hpp"

namespace pelpipe::cli::pdf {

/// Names a page's annotations and form fields, as omissions if they show. `scan` is where the
/// page's picture lies, since white shows only there.
void report_annotations(const object& page, const box& scan, page_context& context,
                        finding_list& findings);

} // namespace pelpipe::cli::pdf
