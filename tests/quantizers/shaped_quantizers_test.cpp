#include "support/catch.hpp"

#include <pelpipe/quantizers/gaussian_quantizer.hpp>
#include <pelpipe/quantizers/tapered_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>

#include <cmath>
#include <numbers>

namespace shaped_quantizers_test {

using namespace pelpipe;

TEST_CASE("A uniform quantizer is at most half a step off, and saturates beyond its range") {
    using steps = uniform_quantizer<5, 7, -17>;
    for (int value = -17; value < 18; ++value) {
        CHECK(std::abs(steps::restore(steps::quantize(value)) - value) <= 3);
    }
    CHECK(steps::quantize(-255) == 0);
    CHECK(steps::quantize(255) == 4);
}

TEST_CASE("A tapered quantizer is symmetric, and its steps widen outwards") {
    using tapered = tapered_quantizer<9, 4, 80>;
    const std::array outputs{0, 5, 16, 39, 80};
    for (unsigned i = 0; i < outputs.size(); ++i) {
        CHECK(tapered::restore(4 + i) == outputs[i]);
        CHECK(tapered::restore(4 - i) == -outputs[i]);
        CHECK(tapered::quantize(outputs[i] - 2) == 4 + i);
    }
}

TEST_CASE("A Gaussian quantizer has the error of Panter and Dite's formula") {
    using gaussian = gaussian_quantizer<64, 48>;
    double error = 0;
    double weight = 0;
    for (int value = -max_error; value <= max_error; ++value) {
        const double density = std::exp(-value * value / (2.0 * 48 * 48));
        error += density * std::pow(value - gaussian::restore(gaussian::quantize(value)), 2);
        weight += density;
    }
    const double formula = std::numbers::sqrt3 * std::numbers::pi / 2 * std::pow(48.0 / 64, 2);
    CHECK(error / weight == Approx(formula).epsilon(0.05));
}

} // namespace shaped_quantizers_test
