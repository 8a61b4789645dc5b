#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/filters/luma_chroma_transform.hpp>
#include <pelpipe/filters/subtract_green_transform.hpp>

#include <cstdlib>

namespace colour_transform_test {

using namespace pelpipe;
using colour = std::array<int, 3>;

static_assert(reversible_colour_transform<no_colour_transform>);
static_assert(reversible_colour_transform<subtract_green_transform>);
static_assert(reversible_colour_transform<luma_chroma_transform>);
static_assert(!reversible_colour_transform<int>);

colour reduced(colour pel, int levels) {
    for (int& sample : pel) {
        while (sample < 0) {
            sample += levels;
        }
        while (sample >= levels) {
            sample -= levels;
        }
    }
    return pel;
}

template <class Transform>
bool comes_back(colour pel, int levels) {
    const colour sent = reduced(Transform::forward(pel, levels), levels);
    return reduced(Transform::inverse(sent, levels), levels) == pel;
}

template <class Holds>
int colours_that_fail(int levels, Holds holds) {
    int failures = 0;
    for (int red = 0; red < levels; ++red) {
        for (int green = 0; green < levels; ++green) {
            for (int blue = 0; blue < levels; ++blue) {
                failures += holds(colour{red, green, blue}, levels) ? 0 : 1;
            }
        }
    }
    return failures;
}

TEMPLATE_TEST_CASE("A colour transform brings every colour back", "", subtract_green_transform,
                   luma_chroma_transform) {
    for (const int levels : {2, 3, 4, 5, 7, 16, 101, 256}) {
        CAPTURE(levels);
        CHECK(colours_that_fail(levels, comes_back<TestType>) == 0);
    }
    support::seeded_random random{1};
    int failures = 0;
    for (int trial = 0; trial < 200'000; ++trial) {
        const std::size_t levels = trial % 2 == 0 ? 65536 : 257 + random.below(65280);
        const auto any = [&] { return static_cast<int>(random.below(levels)); };
        failures += comes_back<TestType>({any(), any(), any()}, static_cast<int>(levels)) ? 0 : 1;
    }
    CHECK(failures == 0);
}

TEST_CASE("Where no difference wraps, luma and chroma are those of JPEG 2000") {
    const auto as_in_the_standard = [](colour pel, int levels) {
        const auto [red, green, blue] = pel;
        const int half = levels / 2;
        return std::abs(red - green) >= half || std::abs(blue - green) >= half ||
               luma_chroma_transform::forward(pel, levels) ==
                   colour{(red + (2 * green) + blue) / 4, red - green + half, blue - green + half};
    };
    CHECK(colours_that_fail(64, as_in_the_standard) == 0);
    CHECK(colours_that_fail(101, as_in_the_standard) == 0);
}

TEST_CASE("Pure red wraps round") {
    CHECK(reduced(subtract_green_transform::forward({255, 0, 0}, 256), 256) == colour{0, 127, 128});
    CHECK(reduced(luma_chroma_transform::forward({255, 0, 0}, 256), 256) == colour{255, 127, 128});
}

} // namespace colour_transform_test
