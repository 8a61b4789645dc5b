#pragma once

#include "object.hpp"

#include <qpdf/QPDFMatrix.hh>

#include <algorithm>
#include <optional>
#include <vector>

namespace pelpipe::cli::pdf {

/// In points. Many programs write two decimals, so places that are closer than this are the same.
inline constexpr double hair = 0.01;

struct point {
    double x = 0;
    double y = 0;
};

/// An upright rectangle. It starts as nowhere, which adds nothing to a union.
struct box {
    static constexpr double far = 1e100;

    double left = far;
    double bottom = far;
    double right = -far;
    double top = -far;

    [[nodiscard]] double width() const { return right - left; }
    [[nodiscard]] double height() const { return top - bottom; }
    [[nodiscard]] bool empty() const { return width() <= 0 || height() <= 0; }
    [[nodiscard]] double area() const { return empty() ? 0 : width() * height(); }
    [[nodiscard]] box grown(double by) const {
        return {left - by, bottom - by, right + by, top + by};
    }
    [[nodiscard]] bool contains(const box& other, double slack = hair) const {
        return other.left >= left - slack && other.bottom >= bottom - slack &&
               other.right <= right + slack && other.top <= top + slack;
    }
    [[nodiscard]] bool matches(const box& other, double slack = hair) const {
        return contains(other, slack) && other.contains(*this, slack);
    }

    friend box operator&(const box& a, const box& b) {
        return {std::max(a.left, b.left), std::max(a.bottom, b.bottom), std::min(a.right, b.right),
                std::min(a.top, b.top)};
    }
    friend box operator|(const box& a, const box& b) {
        return {std::min(a.left, b.left), std::min(a.bottom, b.bottom), std::max(a.right, b.right),
                std::max(a.top, b.top)};
    }
};

inline constexpr box everywhere{-box::far, -box::far, box::far, box::far};
inline constexpr box unit_square{0, 0, 1, 1};

/// A PDF rectangle, whose corners may come in any order.
std::optional<box> read_box(const object& corners);

/// The identity, unless `given` is six numbers.
QPDFMatrix read_matrix(const object& given);

/// `inner`, then `outer`. It throws if the result is too large to compute with.
QPDFMatrix compose(QPDFMatrix outer, const QPDFMatrix& inner);

point transformed(point from, const QPDFMatrix& matrix);

/// The bounds of the transformed box.
box transformed(const box& from, const QPDFMatrix& matrix);

/// A path, with its curves cut into straight lines.
class path {
public:
    void move_to(point to);
    void line_to(point to);
    void curve_to(point first_control, point second_control, point to);
    void close();
    void add_rectangle(const box& rectangle, const QPDFMatrix& matrix);

    [[nodiscard]] point current() const;
    /// Nothing, if it has no lines.
    [[nodiscard]] std::optional<box> bounds() const;
    /// Whether filling it paints an upright rectangle.
    [[nodiscard]] bool is_rectangle() const;
    [[nodiscard]] std::size_t point_count() const;
    /// Whether filling it is sure to paint all of `area`.
    [[nodiscard]] bool encloses(const box& area, bool even_odd) const;

private:
    std::vector<std::vector<point>> subpaths_;
};

} // namespace pelpipe::cli::pdf
