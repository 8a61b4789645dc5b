#include "leftovers.hpp"
#include "geometry.hpp"
#include "pdf_image.hpp"

#include <array>

namespace pelpipe::cli::pdf {
namespace {

struct named_entries {
    std::string_view keys;
    std::string_view subject;
};

constexpr std::array<named_entries, 20> entry_names{{
    {"/Info", "the document information (title, author, dates) is"},
    {"/Metadata", "the XMP metadata is"},
    {"/Encrypt", "the encryption and its permissions are"},
    {"/Outlines", "the bookmarks are"},
    {"/Dests", "the named destinations are"},
    {"/AcroForm", "the interactive form is"},
    {"/Perms /DSS /Legal", "the signatures are"},
    {"/EmbeddedFiles /AF /Collection", "the attachments are"},
    {"/PageLabels", "the page labels are"},
    {"/StructTreeRoot /MarkInfo /StructParents /StructParent /Tabs", "the tagged structure is"},
    {"/Lang", "the document's language is"},
    {"/OutputIntents", "the output intents and their ICC profiles are"},
    {"/OCProperties", "the layers (optional content) are"},
    {"/OpenAction /AA /JavaScript", "the actions and scripts are"},
    {"/ViewerPreferences /PageMode /PageLayout /Trans /Dur", "the settings for viewers are"},
    {"/Threads /B", "the article threads are"},
    {"/Interpolate", "the request to smooth the picture is"},
    {"/Thumb", "the thumbnails are"},
    {"/PieceInfo /LastModified", "other programs' private data is"},
    {"/TrimBox /BleedBox /ArtBox", "the trim, bleed and art boxes are"},
}};

constexpr std::string_view stream_keys = "/Type /Subtype /Length /Filter /DecodeParms /DL ";
constexpr std::string_view inherited_keys = "/Type /Parent /Resources /MediaBox /CropBox /Rotate ";

/// Whether the entry is empty, or only states the default.
bool says_nothing(const std::string& key, const object& value) {
    if (key == "/Outlines") {
        return !value["/First"].exists();
    }
    if (key == "/Interpolate") {
        return !value.flag();
    }
    return (value.is_array() && value.items().empty()) ||
           (value.is_dictionary() && value.keys().empty()) || value.is("/UseNone") ||
           value.is("/SinglePage");
}

void report_entries(const object& owner, const std::string& owner_name, const std::string& known,
                    finding_list& findings) {
    for (const std::string& key : owner.keys()) {
        if (is_one_of(key, known) || says_nothing(key, owner[key])) {
            continue;
        }
        std::string subject = "the entry ";
        subject.append(key).append(" of ").append(owner_name).append(" is");
        for (const named_entries& named : entry_names) {
            if (is_one_of(key, named.keys)) {
                subject = named.subject;
            }
        }
        findings.add(finding::loss, subject + " left out");
    }
}

} // namespace

void report_document_entries(const object& trailer, finding_list& findings) {
    const object catalog = trailer["/Root"];
    report_entries(trailer, "the trailer",
                   std::string{stream_keys} + "/Size /Root /ID /Prev /XRefStm /W /Index", findings);
    report_entries(catalog, "the catalog", "/Type /Pages /Version /Extensions /Names", findings);
    report_entries(catalog["/Names"], "the name dictionary", "", findings);
    constexpr int signatures_exist = 1; // ISO 32000-1, table 219.
    if ((catalog["/AcroForm"]["/SigFlags"].integer() & signatures_exist) != 0) {
        findings.add(finding::loss, "the signatures are left out");
    }
}

void report_page_tree_entries(const object& node, finding_list& findings) {
    report_entries(node, "the page tree", std::string{inherited_keys} + "/Kids /Count", findings);
}

void report_page_entries(const object& page, finding_list& findings) {
    std::string known = std::string{inherited_keys} + "/Contents /UserUnit /Annots /Group";
    const box media = read_box(page.inherited("/MediaBox")).value_or(box{});
    for (const char* const key : {"/TrimBox", "/BleedBox", "/ArtBox"}) {
        if (read_box(page[key]).value_or(media).matches(media)) {
            known.append(" ").append(key);
        }
    }
    report_entries(page, "a page", known, findings);
    if (page["/Group"]["/CS"].is_array()) {
        findings.add(finding::loss, "the page's ICC profile or calibration is left out");
    }
}

void report_form_entries(const object& form, finding_list& findings) {
    report_entries(form, "a form",
                   std::string{stream_keys} + "/FormType /Name /BBox /Matrix /Resources /Group /OC",
                   findings);
}

void report_image_entries(const object& image, finding_list& findings,
                          const std::string& honoured) {
    report_entries(image, "a picture",
                   std::string{stream_keys} + honoured +
                       "/Name /Width /Height /BitsPerComponent /ColorSpace /Decode /ImageMask "
                       "/Mask /SMask /Intent /OC " +
                       pdf_maxval_key,
                   findings);
}

void report_marked_content(const object& properties, finding_list& findings) {
    for (const char* const key : {"/Alt", "/ActualText", "/E"}) {
        if (properties[key].exists()) {
            findings.add(finding::loss, "the alternative text is left out");
        }
    }
}

void used_pictures::add(const object& image) {
    for (const object& used : {image, image["/SMask"], image["/Mask"]}) {
        used_.insert(used.handle().getObjGen());
    }
}

void used_pictures::report_others(QPDF& file, finding_list& findings) const {
    constexpr int uncompressed = 1; // ISO 32000-1, table 18. Every stream is of this type.
    for (const auto& [number, entry] : file.getXRefTable()) {
        if (entry.getType() == uncompressed && used_.count(number) == 0 &&
            object{file.getObjectByObjGen(number)}["/Subtype"].is("/Image")) {
            findings.add(finding::loss, "pictures that no page draws are left out");
            return;
        }
    }
}

void report_default_spaces(const object& resources, finding_list& findings) {
    for (const char* const key : {"/DefaultGray", "/DefaultRGB", "/DefaultCMYK"}) {
        if (resources["/ColorSpace"][key].is_array()) {
            findings.add(finding::loss, "the page's ICC profile or calibration is left out");
        }
    }
}

} // namespace pelpipe::cli::pdf
