#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/quantizers/jayant_quantizer.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace jayant_quantizer_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Jayant's rule in real numbers: outputs at odd multiples of half a step, and the step multiplied
/// by the factor of the last level. Only the step is rounded, to 256ths.
template <class Quantizer>
void check_rule(const std::vector<int>& percent) {
    const auto half = static_cast<double>(percent.size());
    Quantizer steps;
    REQUIRE(steps.levels() == 2 * percent.size());
    double step = 256 / half;
    seeded_random random{1};
    for (unsigned i = 0; i < 4000; ++i) {
        const std::size_t peak = 255U >> (i / 100 % 9);
        const int value = static_cast<int>(random.below((2 * peak) + 1)) - static_cast<int>(peak);
        const double cell = std::clamp(std::floor(value / step), -half, half - 1);
        const unsigned level = steps.quantize(value);
        REQUIRE(level == static_cast<unsigned>(cell + half));
        REQUIRE(std::abs(steps.restore(level) - ((cell + 0.5) * step)) < 1);
        const unsigned any = i % steps.levels();
        REQUIRE(steps.quantize(steps.restore(any)) == any);

        steps.update(level);
        const int factor = percent[static_cast<std::size_t>(std::abs(cell + 0.5))];
        step = std::clamp(std::round(step * 256 * factor / 100) / 256, 1.0, 256 / half);
    }
}

TEST_CASE("Jayant's quantizer follows his rule, with his multipliers or a user's") {
    check_rule<jayant_quantizer<4>>({80, 160});
    check_rule<jayant_quantizer<8>>({90, 90, 125, 175});
    check_rule<jayant_quantizer<16>>({90, 90, 90, 90, 120, 160, 200, 240});
    check_rule<jayant_quantizer<32>>(
        {90, 90, 90, 90, 95, 95, 95, 95, 120, 150, 180, 210, 240, 270, 300, 330});
    check_rule<jayant_quantizer<4, 60, 220>>({60, 220});
}

TEST_CASE("Jayant's quantizer keeps its signal-to-noise ratio over a range of loudness") {
    std::vector<double> ratios;
    for (const std::size_t peak : {8U, 16U, 32U, 64U}) {
        jayant_quantizer<8> steps;
        seeded_random random{peak};
        double signal = 0;
        double noise = 0;
        for (int i = 0; i < 20'000; ++i) {
            const int value =
                static_cast<int>(random.below(2 * peak)) - static_cast<int>(random.below(2 * peak));
            const unsigned level = steps.quantize(value);
            signal += value * value;
            noise += std::pow(value - steps.restore(level), 2);
            steps.update(level);
        }
        ratios.push_back(10 * std::log10(signal / noise));
    }
    // A fixed step would lose 6 dB with each halving of the peak.
    CHECK(std::ranges::max(ratios) - std::ranges::min(ratios) < 1);
    CHECK(std::ranges::min(ratios) > 12);
}

} // namespace jayant_quantizer_test
