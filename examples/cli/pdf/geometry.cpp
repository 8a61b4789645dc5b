#include "geometry.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

box box_at(point place) { return {place.x, place.y, place.x, place.y}; }

std::array<point, 4> corners_of(const box& of) {
    return {{{of.left, of.bottom}, {of.right, of.bottom}, {of.right, of.top}, {of.left, of.top}}};
}

/// Positive if `place` is left of the line from `a` to `b`.
double side_of(point a, point b, point place) {
    return ((b.x - a.x) * (place.y - a.y)) - ((b.y - a.y) * (place.x - a.x));
}

bool line_crosses(point a, point b, const box& area) {
    const box common = (box_at(a) | box_at(b)) & area;
    const std::array<point, 4> corners = corners_of(area);
    const auto on_left = std::count_if(corners.begin(), corners.end(),
                                       [&](point corner) { return side_of(a, b, corner) > 0; });
    return common.width() >= 0 && common.height() >= 0 && on_left != 0 && on_left != 4;
}

/// What the line from `a` to `b` adds to the winding number of `place`.
int winding_of(point a, point b, point place) {
    if ((a.y <= place.y) == (b.y <= place.y)) {
        return 0;
    }
    const int direction = b.y > a.y ? 1 : -1;
    return direction * side_of(a, b, place) > 0 ? direction : 0;
}

} // namespace

std::optional<box> read_box(const object& corners) {
    const std::vector<double> n = corners.numbers(4);
    if (n.empty()) {
        return std::nullopt;
    }
    return box_at({n[0], n[1]}) | box_at({n[2], n[3]});
}

QPDFMatrix read_matrix(const object& given) {
    const std::vector<double> n = given.numbers(6);
    return n.empty() ? QPDFMatrix{} : QPDFMatrix{n[0], n[1], n[2], n[3], n[4], n[5]};
}

QPDFMatrix compose(QPDFMatrix outer, const QPDFMatrix& inner) {
    constexpr double most = 3.4e38; // The greatest real number in PDF.
    outer.concat(inner);
    for (const double entry : {outer.a, outer.b, outer.c, outer.d, outer.e, outer.f}) {
        if (!std::isfinite(entry) || std::abs(entry) > most) {
            throw std::runtime_error("the PDF page's coordinates are out of range");
        }
    }
    return outer;
}

point transformed(point from, const QPDFMatrix& matrix) {
    point to;
    matrix.transform(from.x, from.y, to.x, to.y);
    return to;
}

box transformed(const box& from, const QPDFMatrix& matrix) {
    box to;
    for (const point corner : corners_of(from)) {
        to = to | box_at(transformed(corner, matrix));
    }
    return to;
}

void path::move_to(point to) { subpaths_.push_back({to}); }

void path::line_to(point to) {
    if (subpaths_.empty()) {
        subpaths_.emplace_back();
    }
    subpaths_.back().push_back(to);
}

void path::curve_to(point first_control, point second_control, point to) {
    constexpr int lines = 8; // They stray from a quarter circle by 0.5% of its radius.
    const point from = current();
    for (int i = 1; i <= lines; ++i) {
        const double t = static_cast<double>(i) / lines;
        const auto bezier = [t, s = 1 - t](double p0, double p1, double p2, double p3) {
            return (s * s * s * p0) + (3 * s * t * ((s * p1) + (t * p2))) + (t * t * t * p3);
        };
        line_to({bezier(from.x, first_control.x, second_control.x, to.x),
                 bezier(from.y, first_control.y, second_control.y, to.y)});
    }
}

void path::close() {
    if (!subpaths_.empty()) {
        const point start = subpaths_.back().front();
        line_to(start);
        move_to(start);
    }
}

void path::add_rectangle(const box& rectangle, const QPDFMatrix& matrix) {
    subpaths_.emplace_back();
    for (const point corner : corners_of(rectangle)) {
        line_to(transformed(corner, matrix));
    }
    close();
}

point path::current() const { return subpaths_.empty() ? point{} : subpaths_.back().back(); }

std::optional<box> path::bounds() const {
    std::optional<box> all;
    for (const std::vector<point>& points : subpaths_) {
        for (std::size_t i = 0; points.size() > 1 && i < points.size(); ++i) {
            all = all.value_or(box{}) | box_at(points[i]);
        }
    }
    return all;
}

bool path::is_rectangle() const {
    const std::optional<box> all = bounds();
    // The even-odd rule is the stricter, so the answer holds for both.
    return all && (all->grown(-hair).empty() || encloses(all->grown(-hair), true));
}

std::size_t path::point_count() const {
    std::size_t count = 0;
    for (const std::vector<point>& points : subpaths_) {
        count += points.size();
    }
    return count;
}

bool path::encloses(const box& area, bool even_odd) const {
    const point middle{(area.left + area.right) / 2, (area.bottom + area.top) / 2};
    int winding = 0;
    for (const std::vector<point>& points : subpaths_) {
        for (std::size_t i = 0; i < points.size(); ++i) {
            const point next = points[(i + 1) % points.size()];
            if (line_crosses(points[i], next, area)) {
                return false;
            }
            winding += winding_of(points[i], next, middle);
        }
    }
    return (even_odd ? winding % 2 : winding) != 0;
}

} // namespace pelpipe::cli::pdf
