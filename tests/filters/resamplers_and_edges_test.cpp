#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/survey_aliases.hpp"

#include <pelpipe/filters/alternate_lines.hpp>
#include <pelpipe/filters/area_means.hpp>
#include <pelpipe/filters/gradient_edges.hpp>
#include <pelpipe/filters/laplacian_edges.hpp>
#include <pelpipe/filters/line_edges.hpp>

#include <cmath>

namespace resamplers_and_edges_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Resampler>
gray_image there_and_back(const gray_image& picture) {
    gray_image back{picture.size()};
    Resampler::enlarge(Resampler::reduce(picture.view()).view(), back.mutable_view());
    return back;
}

template <std::size_t Across, std::size_t Down>
void check_area_means() {
    const gray_image plane = painted({31, 29}, [](int x, int y) { return 70 + (6 * x) - (2 * y); });
    const gray_image back = there_and_back<area_means<Across, Down>>(plane);
    const extent inner{31 - (3 * Across), 29 - (3 * Down)};
    CHECK(gray_image{back.view().crop(Across, Down, inner)} ==
          gray_image{plane.view().crop(Across, Down, inner)});
    const gray_image white{{7, 4}, 255};
    CHECK(there_and_back<area_means<Across, Down>>(white) == white);
}

TEST_CASE("Area means and their interpolation keep a plane, for even and odd areas") {
    check_area_means<2, 1>();
    check_area_means<3, 3>();
    check_area_means<8, 5>();
    const gray_image six = painted({3, 2}, [](int x, int y) { return (10 * x) + (101 * y); });
    CHECK(area_means<2>::reduce(six.view()) ==
          painted({2, 1}, [](int x, int) { return x == 0 ? 56 : 71; }));
}

TEST_CASE("Alternate lines follow an edge as far as their reach") {
    const gray_image wedge =
        painted({60, 11}, [](int x, int y) { return x < 50 - (3 * y) ? 0 : 200; });
    CHECK(there_and_back<alternate_lines<3>>(wedge) == wedge);
    CHECK(std::ranges::count(there_and_back<alternate_lines<0>>(wedge).pels(), 100) == 5 * 6);
}

/// The largest error in the differences of neighbours, after there and back, in gray levels.
template <class Operator>
double worst_difference(const gray_image& picture) {
    const plane<std::int32_t> back = Operator::integrate(Operator::detect(picture).view());
    double worst = 0;
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 1; x < picture.width(); ++x) {
            const double rise = (back(x, y) - back(x - 1, y)) / double{edge_brightness_unit};
            worst = std::max(worst, std::abs(rise - (picture(x, y) - picture(x - 1, y))));
        }
    }
    return worst;
}

TEST_CASE("Each edge operator's integral has the edges that it detected") {
    const gray_image blocks = painted({70, 45}, [](int x, int y) {
        return (x > 12 && x < 31 && y > 9 && y < 27) || (x > 50 && y > 30) ? 160 : 60;
    });
    CHECK(worst_difference<line_edges>(scene({70, 45}, 1)) == 0);
    CHECK(worst_difference<gradient_edges>(blocks) < 3);
    CHECK(worst_difference<laplacian_edges>(blocks) < 3);
}

TEST_CASE("The gradient points the way that the brightness rises") {
    for (unsigned direction = 0; direction < 8; ++direction) {
        const double angle = direction * std::atan(1.0);
        const gray_image tilt = painted({2, 2}, [=](int x, int y) {
            return 128 + (x * std::lround(50 * std::cos(angle))) +
                   (y * std::lround(50 * std::sin(angle)));
        });
        const edge_point edge = gradient_edges::detect(tilt)(1, 1);
        CHECK(edge.direction == direction);
        CHECK(edge.magnitude == Approx(50).margin(1));
    }
}

TEST_CASE("Edges that no picture has still integrate to bounded values") {
    const plane<edge_point> everywhere{{200, 200}, {0, 255}};
    for (const plane<std::int32_t>& sum :
         {laplacian_edges::integrate(everywhere), gradient_edges::integrate(everywhere)}) {
        CHECK(std::ranges::min(sum.pels()) > -(1 << 26));
        CHECK(std::ranges::max(sum.pels()) < 1 << 26);
    }
    const plane<edge_point> long_row{{600'000, 1}, {0, 255}};
    CHECK(line_edges::integrate(long_row).pels().back() == 1 << 29);
}

} // namespace resamplers_and_edges_test
