#include "placement.hpp"

#include <qpdf/QPDFMatrix.hh>
#include <qpdf/QPDFPageObjectHelper.hh>

#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace pelpipe::cli {
namespace {

/// Follows the transformation matrix through a page's content.
class drawing_tracer : public QPDFObjectHandle::ParserCallbacks {
public:
    std::vector<std::pair<std::string, QPDFMatrix>> drawn;
    bool other_marks = false;

    using ParserCallbacks::handleObject;
    void handleObject(QPDFObjectHandle object) override {
        if (!object.isOperator()) {
            operands_.push_back(object);
            return;
        }
        const std::string name = object.getOperatorValue();
        if (name == "q") {
            saved_.push_back(matrix_);
        } else if (name == "Q" && !saved_.empty()) {
            matrix_ = saved_.back();
            saved_.pop_back();
        } else if (name == "cm") {
            matrix_.concat(QPDFMatrix{QPDFObjectHandle::newArray(operands_).getArrayAsMatrix()});
        } else if (name == "Do" && operands_.size() == 1 && operands_[0].isName()) {
            drawn.emplace_back(operands_[0].getName(), matrix_);
        } else {
            constexpr std::string_view painting = " Tj TJ ' \" S s f F f* B B* b b* sh BI ";
            other_marks = other_marks || painting.find(" " + name + " ") != std::string_view::npos;
        }
        operands_.clear();
    }
    void handleEOF() override {}

private:
    std::vector<QPDFObjectHandle> operands_;
    std::vector<QPDFMatrix> saved_;
    QPDFMatrix matrix_;
};

/// Sizes in points are rounded, so a figure very near a whole number was meant as that.
double pels_an_inch(std::size_t pels, double x_points, double y_points) {
    const double exact = 72 * static_cast<double>(pels) / std::hypot(x_points, y_points);
    return std::abs(exact - std::round(exact)) < exact / 2000 ? std::round(exact) : exact;
}

/// `seen` maps the image's square, whose first row is at the top, to the turned page.
unsigned orientation_of(const QPDFMatrix& seen) {
    const bool transposed = std::abs(seen.b) > std::abs(seen.a);
    const bool from_right = transposed ? seen.c > 0 : seen.a < 0;
    const bool from_bottom = transposed ? seen.b > 0 : seen.d < 0;
    const unsigned corner = (from_bottom ? 2U : 0U) + (from_right != from_bottom ? 1U : 0U);
    return (transposed ? 5 : 1) + corner;
}

} // namespace

QPDFObjectHandle find_image(const QPDFObjectHandle& sheet, pdf_picture& placed) {
    QPDFPageObjectHelper helper{sheet};
    drawing_tracer tracer;
    helper.parseContents(&tracer);
    auto images = helper.getImages();
    if (tracer.drawn.size() != 1 || images.count(tracer.drawn[0].first) == 0) {
        throw std::runtime_error(
            "the PDF page is not one scanned picture, so it needs a PDF renderer");
    }
    QPDFObjectHandle stream = images.at(tracer.drawn[0].first);
    placed.among_other_marks = tracer.other_marks;
    placed.width = stream.getDict().getKey("/Width").getUIntValueAsUInt();
    placed.height = stream.getDict().getKey("/Height").getUIntValueAsUInt();

    QPDFObjectHandle turn = helper.getAttribute("/Rotate", false);
    const long long clockwise = turn.isInteger() ? turn.getIntValue() % 360 : 0;
    QPDFMatrix seen;
    seen.rotatex90(static_cast<int>((360 - clockwise) % 360));
    seen.concat(tracer.drawn[0].second);
    placed.orientation = orientation_of(seen);
    placed.x_dpi = pels_an_inch(placed.width, seen.a, seen.b);
    placed.y_dpi = pels_an_inch(placed.height, seen.c, seen.d);
    return stream;
}

} // namespace pelpipe::cli
