#pragma once

#include "findings.hpp"
#include "object.hpp"

/// Names the entries that do not show and are not carried over. Each function knows the entries
/// that are honoured or mean nothing, so one that nobody has thought of is a loss too.
namespace pelpipe::cli::pdf {

/// Those of the trailer and the catalog.
void report_document_entries(const object& trailer, finding_list& findings);
void report_page_tree_entries(const object& node, finding_list& findings);
void report_page_entries(const object& page, finding_list& findings);
void report_form_entries(const object& form, finding_list& findings);
void report_image_entries(const object& image, finding_list& findings);

/// The profiles that stand in for the device's colour spaces.
void report_default_spaces(const object& resources, finding_list& findings);

} // namespace pelpipe::cli::pdf
