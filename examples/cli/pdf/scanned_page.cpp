#include "scanned_page.hpp"
#include "annotations.hpp"
#include "leftovers.hpp"
#include "stacking.hpp"
#include "tiling.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

/// The area, out to each edge of the page that it misses only by rounding.
box out_to_edges(box area, const box& page) {
    for (double box::* const edge : {&box::left, &box::bottom, &box::right, &box::top}) {
        if (std::abs(area.*edge - page.*edge) < page_rounding) {
            area.*edge = page.*edge;
        }
    }
    return area;
}

/// The colour of a fill that lies just beneath all of a scan that is made of image masks. It
/// becomes part of the picture, and is no longer a mark unless it also shows beside it.
std::optional<pdf_rgb> take_ground(drawing& drawn, const box& scan, const box& page) {
    const auto above = std::find_if(drawn.marks.begin(), drawn.marks.end(),
                                    [](const mark& made) { return made.pictures_before != 0; });
    const bool stencils =
        std::all_of(drawn.pictures.begin(), drawn.pictures.end(),
                    [](const drawn_picture& one) { return one.plain && one.image.is_stencil(); });
    if (drawn.pictures.empty() || !stencils || above == drawn.marks.begin()) {
        return std::nullopt;
    }
    const mark ground = *(above - 1);
    if (!ground.solid || !ground.bounds.contains(scan & page)) {
        return std::nullopt;
    }
    if (scan.contains(ground.bounds)) {
        drawn.marks.erase(above - 1);
    }
    return ground.colour;
}

/// Whether plain samples show that a soft or explicit mask lets all of its picture be painted.
/// One that is larger than its picture holds the detail of a layered scan, and is not inflated.
bool masks_nothing(const object& mask, const pdf_image& masked, const pdf_limits& allowed) {
    try {
        const image_object source{mask, {}, {}};
        const pdf_image described = describe_image(source);
        if (described.filter != pdf_filter::none || described.width > masked.width ||
            described.height > masked.height) {
            return false;
        }
        // White stands for opaque in a soft mask, so an explicit one is painted in white too.
        const pdf_image image = read_image(source, allowed, {pdf_white, pdf_black});
        const std::uint64_t row_bytes = image.row_bytes();
        if (image.palette.empty() || image.data.size() < row_bytes * image.height) {
            return false;
        }
        const std::uint8_t opaque = image.palette.front() == pdf_white ? 0 : 0xFF;
        const auto spare_bits = static_cast<unsigned>((8 * row_bytes) - (image.width * image.bits));
        for (std::size_t i = 0; i < row_bytes * image.height; ++i) {
            if (((image.data[i] ^ opaque) >> ((i + 1) % row_bytes == 0 ? spare_bits : 0)) != 0) {
                return false;
            }
        }
        return opaque == 0 || image.palette.back() == pdf_white;
    } catch (const std::runtime_error&) {
        return false; // A mask that cannot be read is reported like any other.
    }
}

/// Whether a colour key masks only white, which leaves the paper as white as before.
bool keys_only_white(const object& key, const pdf_image& image) {
    const std::vector<double> ranges = key.numbers(2 * static_cast<int>(image.components));
    if (ranges.empty()) {
        return false;
    }
    for (std::size_t sample = 0; sample < image.palette.size(); ++sample) {
        const auto value = static_cast<double>(sample);
        if (value >= ranges[0] && value <= ranges[1] && image.palette[sample] != pdf_white) {
            return false;
        }
    }
    for (std::size_t i = 0; i < image.decode.size(); i += 2) {
        if (image.components == 4 || image.decode[i + 1] < 1 ||
            ranges[i] < (1U << image.bits) - 1) {
            return false;
        }
    }
    return true;
}

/// Returns whether the picture's masks, if any, leave it opaque.
bool report_masks(const object& entries, const pdf_image& image, const pdf_limits& allowed,
                  finding_list& findings) {
    const bool soft = entries["/SMask"].is_stream();
    const object mask = entries[soft ? "/SMask" : "/Mask"];
    if (!mask.is_stream() && !mask.is_array()) {
        return true;
    }
    const std::string stream_kind = soft ? "soft mask" : "explicit mask";
    const std::string kind = mask.is_array() ? "colour-key mask" : stream_kind;
    // Viewers differ over a mask that is of the other kind than its key says.
    const bool well_formed = mask.is_stream() && mask["/ImageMask"].flag() != soft;
    const bool opaque = well_formed && masks_nothing(mask, image, allowed);
    if (opaque || (mask.is_array() && keys_only_white(mask, image))) {
        findings.add(finding::loss, "the picture's " + kind + ", which hides nothing, is left out");
    } else {
        findings.add(finding::omission, "the picture is taken without its " + kind);
    }
    return opaque;
}

/// A picture's soft or explicit mask, with white for opaque, if it can be an alpha channel.
std::shared_ptr<const pdf_image> read_alpha(const object& entries, const pdf_image& masked,
                                            const pdf_limits& allowed, finding_list& findings) {
    const bool soft = entries["/SMask"].is_stream();
    const object mask = entries[soft ? "/SMask" : "/Mask"];
    if (!mask.is_stream() || mask["/ImageMask"].flag() == soft || mask["/Matte"].exists()) {
        return nullptr;
    }
    try {
        const image_object source{mask, {}, {}};
        const pdf_image described = describe_image(source);
        if (described.width != masked.width || described.height != masked.height ||
            described.components != 1) {
            return nullptr;
        }
        auto alpha =
            std::make_shared<pdf_image>(read_image(source, allowed, {pdf_white, pdf_black}));
        report_image_entries(mask, findings);
        return alpha;
    } catch (const std::runtime_error&) {
        return nullptr; // A mask that cannot be read is reported like any other.
    }
}

/// Gives each tile its image. Returns whether together they hide what is beneath them.
bool read_tiles(drawing& drawn, const std::optional<pdf_rgb>& ground, const pdf_limits& allowed,
                std::vector<pdf_tile>& tiles) {
    bool opaque = true;
    image_budget budget{allowed};
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        const drawn_picture& picture = drawn.pictures[i];
        pdf_image& image = tiles[i].image;
        const bool stencil = picture.image.is_stencil();
        const pdf_rgb ink = stencil ? stencil_ink(picture, drawn.findings) : pdf_black;
        image = read_image(picture.image, allowed, {ink, ground.value_or(pdf_white)});
        if (tiles.size() > 1) {
            budget.spend(image);
        }
        report_image_entries(picture.image.entries, drawn.findings);
        if (allowed.exact && tiles.size() == 1 && !stencil) {
            image.profile = image.has_profile ? read_profile(picture.image) : "";
            image.alpha = read_alpha(picture.image.entries, image, allowed, drawn.findings);
        }
        opaque = !image.alpha &&
                 report_masks(picture.image.entries, image, allowed, drawn.findings) && opaque &&
                 picture.plain && !picture.placed.visibly_skewed() && (!stencil || ground);
    }
    return opaque;
}

/// Returns whether any mark shows. `hidden` is the area in which the scan hides what is beneath.
bool report_marks(drawing& drawn, const box& hidden) {
    constexpr std::array<const char*, 4> subjects{"text that shows is", "filled shapes are",
                                                  "lines are", "shadings are"};
    std::vector<box> scanned(1); // By the number of pictures that have been drawn.
    for (const drawn_picture& picture : drawn.pictures) {
        scanned.push_back(scanned.back() | picture.placed.area);
    }
    bool any_shows = false;
    box cover; // The largest solid fill that comes later.
    for (auto made = drawn.marks.rbegin(); made != drawn.marks.rend(); ++made) {
        // White over other marks adds nothing to what is said of those.
        const bool on_white = (made->bounds & scanned[made->pictures_before].grown(-hair)).empty();
        if (cover.contains(made->bounds) || (made->colour == pdf_white && on_white) ||
            (made->pictures_before == 0 && hidden.contains(made->bounds))) {
            report_hidden(*made, drawn.findings);
        } else {
            any_shows = true;
            drawn.findings.add(finding::omission, std::string{"only the picture is taken: "} +
                                                      subjects[made->what] + " left out");
        }
        if (made->solid && made->bounds.area() > cover.area()) {
            cover = made->bounds;
        }
    }
    return any_shows;
}

/// A page with no picture is taken as blank only if it is sure to be.
void require_blank(const drawing& drawn, bool marks_show) {
    if (const finding* const damage = drawn.findings.first(finding::damage)) {
        throw std::runtime_error("no picture is found, and " + damage->text);
    }
    if (marks_show) {
        throw std::runtime_error("the PDF page has text or drawings and no scanned picture, so it "
                                 "needs a PDF renderer");
    }
}

} // namespace

pdf_page read_scanned_page(const object& page, const optional_content& layers,
                           const pdf_limits& allowed, used_pictures& pictures) {
    pictures.add(page["/Thumb"]);
    const sheet paper{page};
    page_context context{paper, layers, pictures};
    drawing drawn = trace_page(page, context);
    const bool layered = are_layers(drawn.pictures);
    pdf_page joined = layered ? stack_pictures(drawn.pictures, paper, drawn.findings)
                              : join_pictures(drawn.pictures, paper, drawn.findings);

    const box area = layered ? area_of_layers(drawn.pictures) : area_of(drawn.pictures);
    const box scan = out_to_edges(area, paper.shown);
    const std::optional<pdf_rgb> ground = take_ground(drawn, scan, paper.shown);
    const bool opaque = layered ? read_layers(drawn, ground, allowed, joined)
                                : read_tiles(drawn, ground, allowed, joined.tiles);
    const bool marks_show = report_marks(drawn, opaque ? scan : box{});
    if (drawn.pictures.empty()) {
        require_blank(drawn, marks_show);
    }
    allowed.admit(joined.width, joined.height, 1);
    if (drawn.hides_picture && drawn.pictures.empty()) {
        drawn.findings.add(finding::omission, "the page is taken as blank, since its picture is "
                                              "off the page, transparent or in a hidden layer");
    } else if (drawn.hides_picture) {
        drawn.findings.add(finding::loss, "pictures that do not show are left out");
    }
    report_annotations(page, scan, context, drawn.findings);
    report_page_entries(page, drawn.findings);
    joined.findings = drawn.findings.all();
    return joined;
}

} // namespace pelpipe::cli::pdf
