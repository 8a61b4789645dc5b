#include "tiling.hpp"

#include <qpdf/QUtil.hh>

#include <cmath>
#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

constexpr double points_an_inch = 72;

[[noreturn]] void refuse_pictures(std::size_t count, const std::string& fault) {
    throw std::runtime_error("the PDF page has " + std::to_string(count) + " pictures that " +
                             fault + ", so it needs a PDF renderer");
}

bool any_overlap(std::vector<box> boxes) {
    std::sort(boxes.begin(), boxes.end(), [](const box& a, const box& b) { return a.top > b.top; });
    for (auto one = boxes.begin(); one != boxes.end(); ++one) {
        for (auto other = one + 1; other != boxes.end() && other->top > one->bottom; ++other) {
            if (!(*one & *other).empty()) {
                return true;
            }
        }
    }
    return false;
}

void refuse_overlap(const std::vector<drawn_picture>& pictures) {
    for (const drawn_picture& picture : pictures) {
        if (picture.placed.visibly_skewed()) {
            refuse_pictures(pictures.size(), "are not all upright");
        }
    }
    if (pictures_overlap(pictures)) {
        refuse_pictures(pictures.size(), "overlap");
    }
}

/// Counts the pels along the top and the left edge, which rounded sizes cannot upset.
void count_pels(const std::vector<drawn_picture>& pictures, const box& area, pdf_page& joined) {
    for (const drawn_picture& picture : pictures) {
        const placement& placed = picture.placed;
        if (area.top - placed.area.top < placed.pel_height() / 2) {
            joined.width += placed.shown.width;
        }
        if (placed.area.left - area.left < placed.pel_width() / 2) {
            joined.height += placed.shown.height;
        }
    }
}

void add_tiles(const std::vector<drawn_picture>& pictures, const box& area, pdf_page& joined) {
    const auto columns = static_cast<double>(joined.width);
    const auto rows = static_cast<double>(joined.height);
    const double across = columns / area.width();
    const double down = rows / area.height();
    std::vector<box> cells; // In pels, from the top left.
    double filled = 0;
    bool on_grid = true;
    for (const drawn_picture& picture : pictures) {
        const placement& placed = picture.placed;
        const box cell{std::round((placed.area.left - area.left) * across),
                       std::round((area.top - placed.area.top) * down),
                       std::round((placed.area.right - area.left) * across),
                       std::round((area.top - placed.area.bottom) * down)};
        on_grid = on_grid && cell.width() == static_cast<double>(placed.shown.width) &&
                  cell.height() == static_cast<double>(placed.shown.height);
        filled += cell.area();
        cells.push_back(cell);
        joined.tiles.push_back({{},
                                placed.orientation,
                                placed.shown,
                                static_cast<std::size_t>(cell.left),
                                static_cast<std::size_t>(cell.bottom)});
    }
    if (!on_grid || filled != columns * rows || any_overlap(std::move(cells))) {
        double covered = 0;
        for (const drawn_picture& picture : pictures) {
            covered += picture.placed.area.area();
        }
        const placement& first = pictures.front().placed;
        const bool alike = std::all_of(pictures.begin(), pictures.end(), [&](const auto& other) {
            constexpr double rounding = 0.01;
            return std::abs((other.placed.pel_width() / first.pel_width()) - 1) < rounding &&
                   std::abs((other.placed.pel_height() / first.pel_height()) - 1) < rounding;
        });
        const bool gaps = covered < area.grown(-hair).area();
        refuse_pictures(pictures.size(),
                        alike || gaps ? "do not abut to fill a rectangle" : "differ in resolution");
    }
}

/// Sizes are rounded, so a resolution that is whole within `slack` points was meant as that.
double pels_an_inch(std::size_t pels, double length, double slack) {
    const double exact = points_an_inch * static_cast<double>(pels) / length;
    return std::abs(exact - std::round(exact)) < exact * slack / length ? std::round(exact) : exact;
}

void set_resolution(const box& area, const sheet& page, pdf_page& joined) {
    // Other programs round to as little as a tenth of a point, or stretch a scan to fit its paper.
    // Our own pages, known by their margin, fall short of their size by under one `step`.
    constexpr double others_rounding = 1.0 / 2000;
    const double step = pdf_output::inset * page.unit;
    const bool ours = area.grown(step).matches(page.shown, step / 10);
    const auto resolve = [&](std::size_t pels, double length) {
        return ours ? pels_an_inch(pels, length + (2.5 * step), step)
                    : pels_an_inch(pels, length, length * others_rounding);
    };
    joined.x_dpi = resolve(joined.width, area.width());
    joined.y_dpi = resolve(joined.height, area.height());
}

/// A page that is written from the picture has just the picture's size.
void report_page_size(const box& area, const sheet& page, const pdf_page& joined,
                      finding_list& findings) {
    const box written{
        area.left, area.bottom,
        area.left + (static_cast<double>(joined.width) * points_an_inch / joined.x_dpi),
        area.bottom + (static_cast<double>(joined.height) * points_an_inch / joined.y_dpi)};
    const double precision = hair * page.unit;
    if (!area.contains(page.shown, page_rounding + precision)) {
        findings.add(finding::loss,
                     "the picture covers only part of its page, whose size is left out");
    } else if (!written.matches(page.shown, precision)) {
        findings.add(finding::loss, "the page's size is rounded to its picture's");
    }
    if (!page.shown.matches(page.media)) {
        findings.add(finding::loss, "what lies outside the CropBox is left out");
    }
}

pdf_page blank_page(const sheet& page) {
    constexpr double usual_dpi = 300;
    constexpr box letter{0, 0, 612, 792}; // What viewers show if there is no MediaBox.
    const box paper = page.has_size ? page.shown : letter;
    const auto pels = [](double length) {
        constexpr double beyond_any_limit = 2e9;
        return static_cast<std::size_t>(
            std::clamp(std::round(length * usual_dpi / points_an_inch), 1.0, beyond_any_limit));
    };
    return {pels(paper.width()), pels(paper.height()), usual_dpi, usual_dpi, {}, {}, {}};
}

} // namespace

box area_of(const std::vector<drawn_picture>& pictures) {
    box area;
    for (const drawn_picture& picture : pictures) {
        area = area | picture.placed.area;
    }
    return area;
}

bool pictures_overlap(const std::vector<drawn_picture>& pictures) {
    std::vector<box> inner;
    for (const drawn_picture& picture : pictures) {
        // Rounded places let neighbours overlap by a part of a pel.
        const double pel = std::min(picture.placed.pel_width(), picture.placed.pel_height());
        inner.push_back(picture.placed.area.grown(-std::min(pel, page_rounding) / 3));
    }
    return any_overlap(std::move(inner));
}

void fit_to_sheet(const box& area, const sheet& page, pdf_page& joined, finding_list& findings) {
    set_resolution(area, page, joined);
    if (page.has_size) {
        report_page_size(area, page, joined, findings);
    }
}

void report_placement(const placement& placed, finding_list& findings) {
    if (placed.cropped) {
        findings.add(finding::loss, "the part of the picture that is cropped off is left out");
    }
    if (placed.visibly_skewed()) {
        findings.add(finding::omission, "the picture is taken upright, but the page skews it by " +
                                            QUtil::double_to_string(placed.skew, 1, false) +
                                            " degrees");
    } else if (placed.skew != 0) {
        findings.add(finding::loss, "a skew of under a quarter of a degree is left out");
    }
}

pdf_page join_pictures(const std::vector<drawn_picture>& pictures, const sheet& page,
                       finding_list& findings) {
    if (pictures.empty()) {
        pdf_page blank = blank_page(page);
        if (page.has_size) {
            report_page_size(page.shown, page, blank, findings);
        }
        return blank;
    }
    if (pictures.size() > 1) {
        refuse_overlap(pictures);
    }
    for (const drawn_picture& picture : pictures) {
        report_placement(picture.placed, findings);
    }
    const box area = area_of(pictures);
    pdf_page joined;
    count_pels(pictures, area, joined);
    add_tiles(pictures, area, joined);
    fit_to_sheet(area, page, joined, findings);
    return joined;
}

} // namespace pelpipe::cli::pdf
