#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"
#include "support/pictures.hpp"

#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/segmenters/window_vote.hpp>

namespace window_vote_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Whether n3 > n1 + n2.
bool mostly_mid_tone(const gray_image& page, const window_vote<1>& rule, std::size_t x,
                     std::size_t y) {
    int lead = 0;
    for (std::size_t j = 0; j < rule.window.height; ++j) {
        for (std::size_t i = 0; i < rule.window.width; ++i) {
            const std::size_t u = x + i - (rule.window.width / 2);
            const std::size_t v = y + j - (rule.window.height / 2);
            if (u < page.width() && v < page.height()) {
                lead += page(u, v) < rule.dark || page(u, v) > rule.light ? -1 : 1;
            }
        }
    }
    return lead > 0;
}

/// Section 2.1 as it is printed.
gray_image classes_by_the_paper(const gray_image& page, const window_vote<1>& rule) {
    gray_image classes{page.size()};
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            const int s1 = mostly_mid_tone(page, rule, x, y) ? 1 : 0;
            const int s2 = x > 0 && classes(x - 1, y) == 128 ? 1 : 0;
            const int s3 = rule.dark < page(x, y) && page(x, y) < rule.light ? 1 : 0;
            const std::uint8_t two_level = page(x, y) >= rule.threshold ? 255 : 0;
            classes(x, y) = s1 + s2 + s3 >= 2 ? 128 : two_level;
        }
    }
    return classes;
}

TEST_CASE("The window vote is the paper's rule, for any window and thresholds") {
    for (const extent window : {extent{1, 1}, {5, 5}, {9, 9}, {4, 7}, {70, 2}}) {
        for (const gray_image& page : {with_noise(scene({45, 30}, 1), 4000, 2), scene({61, 17}, 3),
                                       scene({1, 9}, 4), scene({9, 1}, 5)}) {
            for (const window_vote<1>& rule :
                 {window_vote<1>{window}, window_vote<1>{window, 90, 170, 60}}) {
                CAPTURE(window.width, window.height, page.width(), rule.dark);
                CHECK((rule.classify(page).picture() == classes_by_the_paper(page, rule)));
            }
        }
    }
}

TEST_CASE("Larger windows give fewer segments in noise") {
    const gray_image page =
        with_noise(with_picture(printed(strokes({800, 600}, 1)), photo("camera"), 100, 50), 758, 1);
    const std::size_t small = count_segments(window_vote<5>{}.classify(page).gray);
    const std::size_t medium = count_segments(window_vote<9>{}.classify(page).gray);
    const std::size_t large = count_segments(window_vote<15>{}.classify(page).gray);
    CHECK(medium < small);
    CHECK(large < medium);
}

TEST_CASE("The vote's threshold means what that of binarize does") {
    gray_image ramp{{256, 1}};
    for (std::size_t x = 0; x < ramp.width(); ++x) {
        ramp(x, 0) = static_cast<std::uint8_t>(x);
    }
    window_vote<1> no_gray{.dark = 255, .light = 0};
    CHECK((no_gray.classify(ramp).black == binarize(ramp)));
    no_gray.threshold = 60;
    CHECK((no_gray.classify(ramp).black == binarize(ramp, 60)));
}

} // namespace window_vote_test
