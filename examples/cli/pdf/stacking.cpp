#include "stacking.hpp"
#include "leftovers.hpp"
#include "tiling.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace pelpipe::cli::pdf {
namespace {

/// An image's soft mask or, failing that, its explicit mask or colour key.
object mask_of(const image_object& image) {
    const object soft = image.entries["/SMask"];
    return soft.is_stream() ? soft : image.entries["/Mask"];
}

bool is_opaque(const drawn_picture& picture) {
    const object mask = mask_of(picture.image);
    return !picture.image.is_stencil() && !mask.is_stream() && !mask.is_array();
}

/// Viewers differ over a mask that is of the other kind than its key says.
bool has_plain_mask(const drawn_picture& picture) {
    const object mask = mask_of(picture.image);
    const bool soft = picture.image.entries["/SMask"].is_stream();
    return picture.image.is_stencil() ||
           (mask.is_stream() && mask["/ImageMask"].flag() != soft && !mask["/Matte"].exists());
}

/// The size of the picture's pels on the page, or of its mask's if those are smaller.
point finest_pel(const drawn_picture& picture) {
    const object& entries = picture.image.entries;
    const auto count = [&](const char* side, int index) {
        return std::max({1.0, entries[side].number(), mask_of(picture.image)[side].number(),
                         entries[pdf_pels_key].item(index).number()});
    };
    double columns = count("/Width", 0);
    double rows = count("/Height", 1);
    if (picture.placed.orientation > 4) {
        std::swap(columns, rows);
    }
    return {picture.placed.whole.width() / columns, picture.placed.whole.height() / rows};
}

/// The finest pel of any layer. A small and very fine one, such as a logo, would make the page
/// huge, so it does not count.
point common_pel(const std::vector<drawn_picture>& pictures) {
    constexpr double finest_scan = 72.0 / 610; // In points: 600 dpi, on paper that is a bit off.
    double largest = 0;
    for (const drawn_picture& picture : pictures) {
        largest = std::max(largest, picture.placed.unclipped.area());
    }
    point common{box::far, box::far};
    for (const drawn_picture& picture : pictures) {
        const point pel = finest_pel(picture);
        if (2 * picture.placed.unclipped.area() >= largest ||
            std::min(pel.x, pel.y) >= finest_scan) {
            common = {std::min(common.x, pel.x), std::min(common.y, pel.y)};
        }
    }
    return common;
}

std::size_t whole_pels(double count) {
    constexpr double beyond_any_limit = 2e9;
    return static_cast<std::size_t>(std::clamp(std::round(count), 0.0, beyond_any_limit));
}

/// The first and the count of the page's `pels` that lie both in the span and from `start` to
/// `end`.
std::pair<std::size_t, std::size_t> pels_shown(pdf_span span, double start, double end,
                                               std::size_t pels) {
    const std::size_t last = std::min(whole_pels(std::min(end, span.start + span.length)), pels);
    const std::size_t first = std::min(whole_pels(std::max(start, span.start)), last);
    return {first, last - first};
}

/// Edges go to the nearest of the page's pels, so a layer of its resolution is not resampled.
pdf_layer place_layer(const placement& placed, const box& area, point pel,
                      const pdf_page& stacked) {
    const auto column = [&](double x) { return (x - area.left) / pel.x; };
    const auto row = [&](double y) { return (area.top - y) / pel.y; };
    pdf_layer layer;
    layer.orientation = placed.orientation;
    layer.across = {std::round(column(placed.whole.left)),
                    std::round(placed.whole.width() / pel.x)};
    layer.down = {std::round(row(placed.whole.top)), std::round(placed.whole.height() / pel.y)};
    const box& kept = placed.unclipped;
    const auto [x, width] =
        pels_shown(layer.across, column(kept.left), column(kept.right), stacked.width);
    const auto [y, height] =
        pels_shown(layer.down, row(kept.top), row(kept.bottom), stacked.height);
    layer.shown = {x, y, width, height};
    return layer;
}

void report_layer(const drawn_picture& picture, point pel, finding_list& findings) {
    // A coarse layer's size is rounded up, so its last pels overhang the page.
    placement placed = picture.placed;
    placed.cropped =
        !placed.unclipped.contains(placed.whole, std::max(placed.pel_width(), placed.pel_height()));
    report_placement(placed, findings);
    constexpr double rounding = 1.01;
    if (const point own = finest_pel(picture);
        own.x * rounding < pel.x || own.y * rounding < pel.y) {
        findings.add(finding::loss, "a small picture is scaled down to the page's resolution");
    }
}

/// With black for opaque, so that rows which its data lacks hide nothing.
pdf_image read_mask(const object& mask, const pdf_limits& allowed) {
    const image_object source{mask, {}, {}};
    pdf_image image = read_image(source, allowed);
    if (image.components != 1) {
        throw std::runtime_error("the PDF page's picture has a soft mask that is not gray");
    }
    if (!source.is_stencil()) {
        for (pdf_rgb& colour : image.palette) {
            colour.fill(static_cast<std::uint8_t>(255 - colour[0]));
        }
        for (double& end : image.decode) {
            end = 1 - end;
        }
    }
    return image;
}

void read_layer(const drawn_picture& picture, const pdf_limits& allowed, pdf_layer& layer,
                finding_list& findings) {
    const std::string honoured = std::string{"/Interpolate "} + pdf_pels_key + " ";
    report_image_entries(picture.image.entries, findings, honoured);
    if (picture.image.is_stencil()) {
        layer.colour = stencil_ink(picture, findings);
        layer.mask = read_image(picture.image, allowed);
        return;
    }
    layer.interpolated = picture.image.entries["/Interpolate"].flag();
    layer.image = read_image(picture.image, allowed);
    if (allowed.exact && layer.image->has_profile) {
        layer.image->profile = read_profile(picture.image);
    }
    if (const object mask = mask_of(picture.image); mask.is_stream()) {
        report_image_entries(mask, findings, honoured);
        layer.mask = read_mask(mask, allowed);
    }
}

} // namespace

bool are_layers(const std::vector<drawn_picture>& pictures) {
    const auto masked = std::find_if_not(pictures.begin(), pictures.end(), is_opaque);
    const bool upright = std::none_of(pictures.begin(), pictures.end(),
                                      [](const auto& one) { return one.placed.visibly_skewed(); });
    if (!upright || !std::all_of(masked, pictures.end(), has_plain_mask)) {
        return false;
    }
    if (pictures.size() == 1) {
        return pictures[0].image.entries[pdf_pels_key].is_array();
    }
    return masked != pictures.end() && pictures_overlap(pictures) &&
           !pictures_overlap({pictures.begin(), masked});
}

box area_of_layers(const std::vector<drawn_picture>& pictures) {
    box area;
    for (const drawn_picture& picture : pictures) {
        area = area | picture.placed.unclipped;
    }
    return area;
}

pdf_page stack_pictures(const std::vector<drawn_picture>& pictures, const sheet& page,
                        finding_list& findings) {
    const box area = area_of_layers(pictures);
    const point pel = common_pel(pictures);
    pdf_page stacked;
    stacked.width = std::max<std::size_t>(whole_pels(area.width() / pel.x), 1);
    stacked.height = std::max<std::size_t>(whole_pels(area.height() / pel.y), 1);
    findings.add(finding::loss, "the page's layers are merged into one picture");
    // A scanner may give each colour of print a mask of the page's size, but has far fewer colours.
    constexpr double most_coats = 64;
    double painted = 0;
    for (const drawn_picture& picture : pictures) {
        stacked.layers.push_back(place_layer(picture.placed, area, pel, stacked));
        report_layer(picture, pel, findings);
        painted += picture.placed.unclipped.area();
    }
    if (painted > most_coats * area.area()) {
        throw std::runtime_error("the PDF page has far more layers than a scan's, so it needs a "
                                 "PDF renderer");
    }
    fit_to_sheet(area, page, stacked, findings);
    return stacked;
}

bool read_layers(drawing& drawn, const std::optional<pdf_rgb>& ground, const pdf_limits& allowed,
                 pdf_page& stacked) {
    image_budget budget{allowed};
    double covered = 0; // By the opaque pictures, which do not overlap.
    for (std::size_t i = 0; i < stacked.layers.size(); ++i) {
        const drawn_picture& picture = drawn.pictures[i];
        pdf_layer& layer = stacked.layers[i];
        read_layer(picture, allowed, layer, drawn.findings);
        for (const std::optional<pdf_image>* const part : {&layer.image, &layer.mask}) {
            if (*part) {
                budget.spend(**part);
            }
        }
        covered += is_opaque(picture) && picture.plain ? picture.placed.unclipped.area() : 0;
    }
    if (ground) {
        pdf_layer& fill = *stacked.layers.emplace(stacked.layers.begin());
        fill.colour = *ground;
        fill.across = {0, static_cast<double>(stacked.width)};
        fill.down = {0, static_cast<double>(stacked.height)};
        fill.shown = {0, 0, stacked.width, stacked.height};
    }
    return ground || covered >= area_of_layers(drawn.pictures).grown(-page_rounding / 2).area();
}

} // namespace pelpipe::cli::pdf
