#include "sheet.hpp"

#include <cmath>
#include <utility>

namespace pelpipe::cli::pdf {
namespace {

/// `seen` maps the image's square, whose first row is at the top, to the turned page.
unsigned orientation_of(const QPDFMatrix& seen, bool transposed) {
    const bool from_right = transposed ? seen.c > 0 : seen.a < 0;
    const bool from_bottom = transposed ? seen.b > 0 : seen.d < 0;
    const unsigned corner = (from_bottom ? 2U : 0U) + (from_right != from_bottom ? 1U : 0U);
    return (transposed ? 5 : 1) + corner;
}

/// The clip, except where it is the paper's edge and the picture overhangs it only by rounding.
box sparing_overhang(box clip, const box& picture, const box& media) {
    for (double box::* const edge : {&box::left, &box::bottom, &box::right, &box::top}) {
        if (std::abs(clip.*edge - media.*edge) < hair &&
            std::abs(clip.*edge - picture.*edge) < page_rounding - hair) {
            clip.*edge = picture.*edge;
        }
    }
    return clip;
}

/// The first and the count of those of `pels` whose middles lie from `start` to `end`.
std::pair<std::size_t, std::size_t> pels_between(double start, double end, double pel_size,
                                                 double pels) {
    double first = std::clamp(std::round(start / pel_size), 0.0, pels);
    double count = std::clamp(std::round(end / pel_size), first, pels) - first;
    // A pel can be so large that a part of it is plain to see.
    if (count == 0 && end - start >= page_rounding / 2) {
        first = std::min(std::floor(start / pel_size), pels - 1);
        count = 1;
    }
    return {static_cast<std::size_t>(first), static_cast<std::size_t>(count)};
}

} // namespace

sheet::sheet(const object& page) {
    if (const double given = page["/UserUnit"].number(); given > 0) {
        unit = given;
    }
    const int clockwise = page.inherited("/Rotate").integer() % 360;
    to_points.rotatex90((360 - clockwise) % 360);
    to_points.scale(unit, unit);
    const auto page_box = [&](const char* key) {
        const std::optional<box> given = read_box(page.inherited(key));
        return given ? transformed(*given, to_points) : box{};
    };
    has_size = !page_box("/MediaBox").empty();
    media = has_size ? page_box("/MediaBox") : everywhere;
    const box cropped = page_box("/CropBox") & media;
    has_size = has_size || !cropped.empty();
    shown = cropped.empty() ? media : cropped;
}

std::optional<placement> place_image(const object& image, const QPDFMatrix& matrix, const box& clip,
                                     const sheet& page) {
    const box bounds = transformed(unit_square, matrix);
    if ((bounds & clip).empty() || matrix.a * matrix.d == matrix.b * matrix.c) {
        return std::nullopt;
    }
    // The picture's upright rows and columns, as vectors on the page.
    point row{matrix.a, matrix.b};
    point column{matrix.c, matrix.d};
    double columns = std::max(image["/Width"].integer(), 1);
    double rows = std::max(image["/Height"].integer(), 1);
    const bool transposed = std::abs(row.y) > std::abs(row.x);
    if (transposed) {
        std::swap(row, column);
        std::swap(columns, rows);
    }
    const double width = std::hypot(row.x, row.y);
    const double height = std::hypot(column.x, column.y);
    const point pel{width / columns, height / rows};

    placement placed;
    placed.orientation = orientation_of(matrix, transposed);
    if (std::abs(row.y) >= pel.y / 2 || std::abs(column.x) >= pel.x / 2) {
        const double sine = std::max(std::abs(row.y) / width, std::abs(column.x) / height);
        placed.skew = std::asin(std::min(sine, 1.0)) * 180 / M_PI;
        placed.drift = std::max(std::abs(row.y), std::abs(column.x));
    }
    const point middle = transformed(point{0.5, 0.5}, matrix);
    const box whole{middle.x - (width / 2), middle.y - (height / 2), middle.x + (width / 2),
                    middle.y + (height / 2)};
    // No rectangle of a skewed picture's pels is what the clip leaves, so they are all kept.
    const box kept =
        placed.visibly_skewed() ? whole : whole & sparing_overhang(clip, whole, page.media);
    const auto [x, across] =
        pels_between(kept.left - whole.left, kept.right - whole.left, pel.x, columns);
    const auto [y, down] = pels_between(whole.top - kept.top, whole.top - kept.bottom, pel.y, rows);
    if (across == 0 || down == 0) {
        return std::nullopt;
    }
    placed.whole = whole;
    placed.unclipped = whole & clip;
    placed.shown = {x, y, across, down};
    placed.cropped = static_cast<double>(across) < columns || static_cast<double>(down) < rows;
    placed.area = {whole.left + (static_cast<double>(x) * pel.x),
                   whole.top - (static_cast<double>(y + down) * pel.y),
                   whole.left + (static_cast<double>(x + across) * pel.x),
                   whole.top - (static_cast<double>(y) * pel.y)};
    return placed.area.empty() ? std::nullopt : std::optional{placed};
}

} // namespace pelpipe::cli::pdf
