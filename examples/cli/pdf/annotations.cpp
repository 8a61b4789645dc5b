#include "annotations.hpp"

#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

/// Whether the form paints anything once it is fitted to `rectangle` (ISO 32000-1, 12.5.5).
bool appearance_shows(const object& form, const box& rectangle, const box& scan,
                      page_context& context) {
    const std::optional<box> stated = read_box(form["/BBox"]);
    if (!stated) {
        return true;
    }
    const box from = transformed(*stated, read_matrix(form["/Matrix"]));
    if (from.empty() || rectangle.empty()) {
        return false;
    }
    QPDFMatrix fit = context.page.to_points;
    fit.translate(rectangle.left, rectangle.bottom);
    fit.scale(rectangle.width() / from.width(), rectangle.height() / from.height());
    fit.translate(-from.left, -from.bottom);
    try {
        const drawing drawn = trace_form(form, fit, context);
        return !drawn.pictures.empty() || drawn.findings.first(finding::damage) != nullptr ||
               std::any_of(drawn.marks.begin(), drawn.marks.end(), [&](const mark& made) {
                   return made.colour != pdf_white || !(made.bounds & scan).empty();
               });
    } catch (const std::runtime_error&) {
        return true; // What cannot be followed may well show, and is no reason to refuse the scan.
    }
}

/// The standard gives a border to a link that says nothing of one, but few viewers draw it.
bool has_border(const object& link) {
    if (!link["/BS"].exists() && !link["/Border"].exists() && !link["/C"].exists()) {
        return false;
    }
    const double width =
        link["/BS"].exists() ? link["/BS"]["/W"].number(1) : link["/Border"].item(2).number(1);
    const bool transparent = link["/C"].is_array() && link["/C"].items().empty();
    return width > 0 && !transparent;
}

bool has_value(const object& field) {
    const object value = field.inherited("/V");
    return !value.item(0).text().empty() || value.is_stream() ||
           (!value.name().empty() && !value.is("/Off"));
}

/// Whether a field has a colour for its background or its border.
bool has_box(const object& field) {
    return field["/MK"]["/BG"].item(0).exists() || field["/MK"]["/BC"].item(0).exists();
}

/// Whether a viewer makes up an appearance for an annotation that has none.
bool shows_by_default(const object& annotation) {
    const object subtype = annotation["/Subtype"];
    if (subtype.is("/Widget")) {
        return has_value(annotation) || has_box(annotation) ||
               !annotation["/MK"]["/CA"].text().empty();
    }
    if (subtype.is("/Popup")) {
        return annotation["/Open"].flag();
    }
    return !subtype.is("/Link") || has_border(annotation);
}

/// Those that a viewer may draw. Where no state is named, each viewer picks its own.
std::vector<object> appearances(const object& normal, const std::string& state) {
    if (normal.is_stream() || !state.empty()) {
        return {normal.is_stream() ? normal : normal[state]};
    }
    std::vector<object> forms;
    for (const std::string& key : normal.keys()) {
        forms.push_back(normal[key]);
    }
    return forms;
}

bool annotation_shows(const object& annotation, const box& scan, page_context& context) {
    constexpr int hidden = 1 << 1; // ISO 32000-1, table 165.
    constexpr int no_view = 1 << 5;
    const object subtype = annotation["/Subtype"];
    if ((annotation["/F"].integer() & (hidden | no_view)) != 0 ||
        context.layers.of(annotation["/OC"]) == visibility::hidden) {
        return false;
    }
    const box rectangle = read_box(annotation["/Rect"]).value_or(box{});
    const bool on_page =
        !rectangle.empty() &&
        !(transformed(rectangle, context.page.to_points) & context.page.shown).empty();
    const bool link_or_field = subtype.is("/Link") || subtype.is("/Widget");
    const object normal = annotation["/AP"]["/N"];
    if (!normal.is_stream() && !normal.is_dictionary()) {
        // The others may be drawn from their own points, or as an icon, whatever Rect says.
        const bool has_points = annotation["/InkList"].exists() || annotation["/L"].exists() ||
                                annotation["/Vertices"].exists() ||
                                annotation["/QuadPoints"].exists();
        return (on_page || (!link_or_field && (has_points || rectangle.empty()))) &&
               shows_by_default(annotation);
    }
    // A viewer may draw a field's text and box afresh.
    if (on_page && subtype.is("/Widget") &&
        (!annotation.inherited("/V").item(0).text().empty() || has_box(annotation))) {
        return true;
    }
    const std::vector<object> forms = appearances(normal, annotation["/AS"].name());
    return std::any_of(forms.begin(), forms.end(), [&](const object& form) {
        return form.is_stream() && appearance_shows(form, rectangle, scan, context);
    });
}

std::string annotation_kind(const object& annotation) {
    const std::string subtype = annotation["/Subtype"].name();
    if (subtype == "/Widget") {
        return annotation.inherited("/FT").is("/Sig") ? "signature fields" : "form fields";
    }
    if (subtype == "/Link") {
        return "links";
    }
    return subtype.size() > 1 ? subtype.substr(1) + " annotations" : "annotations";
}

} // namespace

void report_annotations(const object& page, const box& scan, page_context& context,
                        finding_list& findings) {
    for (const object& annotation : page["/Annots"].items()) {
        if (!annotation.is_dictionary()) {
            continue;
        }
        const std::string kind = annotation_kind(annotation);
        if (annotation_shows(annotation, scan, context)) {
            findings.add(finding::omission, "visible " + kind + " are left out");
        } else {
            findings.add(finding::loss, kind + " are left out");
        }
    }
}

} // namespace pelpipe::cli::pdf
