#pragma once

#include "findings.hpp"
#include "object.hpp"

#include <qpdf/QPDF.hh>

#include <set>

/// Names the entries that do not show and are not carried over. Each function knows the entries
/// that are honoured or mean nothing, so one that nobody has thought of is a loss too.
namespace pelpipe::cli::pdf {

/// Those of the trailer and the catalog.
void report_document_entries(const object& trailer, finding_list& findings);
void report_page_tree_entries(const object& node, finding_list& findings);
void report_page_entries(const object& page, finding_list& findings);
void report_form_entries(const object& form, finding_list& findings);
/// `honoured` has any further keys that the caller acts on, each with a space after it.
void report_image_entries(const object& image, finding_list& findings,
                          const std::string& honoured = "");

/// The words that marked content gives to a screen reader.
void report_marked_content(const object& properties, finding_list& findings);

/// The image objects that a file's pages have a use for.
class used_pictures {
public:
    /// With its masks.
    void add(const object& image);
    /// Names any others, once every page has been read.
    void report_others(QPDF& file, finding_list& findings) const;

private:
    std::set<QPDFObjGen> used_;
};

/// The profiles that stand in for the device's colour spaces.
void report_default_spaces(const object& resources, finding_list& findings);

} // namespace pelpipe::cli::pdf
