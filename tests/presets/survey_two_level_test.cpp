#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/pictures.hpp"

#include <catalogue.hpp>
#include <pelpipe/presets/survey.hpp>

#include <cmath>

namespace survey_two_level_test {

using namespace pelpipe;
using namespace pelpipe::support;

measurement measured(std::string_view name, const bilevel_image& picture) {
    return find_pipeline(catalogue(), name)->measure(picture.view()).value();
}

double binary_entropy(double p) { return -(p * std::log2(p)) - ((1 - p) * std::log2(1 - p)); }

/// A page at about the 100 dots an inch of the survey's time.
bilevel_image halved(const bilevel_image& page) {
    bilevel_image half{{page.width() / 2, page.height() / 2}};
    for (std::size_t y = 0; y < half.height(); ++y) {
        for (std::size_t x = 0; x < half.width(); ++x) {
            half.set(x, y, page(2 * x, 2 * y));
        }
    }
    return half;
}

TEST_CASE("Michel's empty page of 1100 lines is 5,500 bits") {
    bit_writer out;
    survey::michel{}.encode(bilevel_image{{850, 1100}}, out);
    CHECK(out.position() == 5500);
}

TEST_CASE("Michel's code gives about 10 to 1 on typed pages") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    // Page 1 is a short letter, and page 4 is filled with type.
    const double letter = 1 / measured("survey-michel", halved(ccitt_pages()[0])).bits_per_pel;
    const double full = 1 / measured("survey-michel", halved(ccitt_pages()[3])).bits_per_pel;
    CHECK(letter == Approx(10).epsilon(0.2));
    CHECK(full < letter / 2);
}

TEST_CASE("Wyle's code averages between his mean of 4 to 1 and his best of 8.5") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    double bits_per_pel = 0;
    for (const bilevel_image& page : ccitt_pages()) {
        bits_per_pel += measured("survey-wyle", halved(page)).bits_per_pel / 8;
    }
    CHECK(1 / bits_per_pel > 4);
    CHECK(1 / bits_per_pel < 8.5);
}

TEST_CASE("Golomb's code is within 2% of the entropy of a geometric source") {
    for (const double black : {0.01, 0.1, 0.95}) {
        CHECK(measured("survey-golomb", noise({1000, 500}, black, 1)).bits_per_pel ==
              Approx(binary_entropy(black)).epsilon(0.02));
    }
}

TEST_CASE("Wholey's measure is the entropy of the error density: 0.31 for 5.5% of errors") {
    // Each pel repeats the furthest of the 12, two up and two right, but for 5.5% of them.
    bilevel_image map = noise({600, 600}, 0.055, 1);
    for (std::size_t y = 2; y < map.height(); ++y) {
        for (std::size_t x = 0; x + 2 < map.width(); ++x) {
            map.set(x, y, map(x, y) != map(x + 2, y - 2));
        }
    }
    const measurement figures = measured("survey-wholey", map);
    CHECK(figures.entropy_bits_per_pel == Approx(binary_entropy(0.055)).epsilon(0.02));
    CHECK(1 / figures.bits_per_pel > 2.6);
}

} // namespace survey_two_level_test
