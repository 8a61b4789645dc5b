#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"
#include "support/pictures.hpp"

#include <pelpipe/segmenters/picture_regions.hpp>
#include <pelpipe/segmenters/window_vote.hpp>

namespace picture_regions_test {

using namespace pelpipe;
using namespace pelpipe::support;

constexpr std::size_t left = 131;
constexpr std::size_t top = 77;

/// Lines of made-up letters, with a margin.
bilevel_image type() {
    bilevel_image page{{900, 700}};
    const bilevel_image dots = noise({300, 234}, 0.3, 1);
    for (std::size_t y = 30; y < 670; ++y) {
        for (std::size_t x = 40; y % 42 < 18 && x < 860; ++x) {
            page.set(x, y, dots(x / 3, y / 3));
        }
    }
    return page;
}

struct faults {
    std::size_t picture_not_gray = 0;
    std::size_t print_wrong = 0;
};

faults compare(const segmentation& classes, const bilevel_image& print, extent picture,
               std::size_t margin) {
    faults found;
    for (std::size_t y = 0; y < print.height(); ++y) {
        for (std::size_t x = 0; x < print.width(); ++x) {
            const auto within = [&](std::size_t by) {
                return x + by - left < picture.width + (2 * by) &&
                       y + by - top < picture.height + (2 * by);
            };
            const pel_class printed = print(x, y) ? pel_class::black : pel_class::white;
            found.picture_not_gray += within(0) && classes(x, y) != pel_class::gray ? 1U : 0U;
            found.print_wrong += !within(margin) && classes(x, y) != printed ? 1U : 0U;
        }
    }
    return found;
}

TEST_CASE("On a clean page, a picture's region is its rectangle to the pel") {
    const bilevel_image print = type();
    for (const std::string_view name : photo_names) {
        CAPTURE(name);
        const gray_image picture = photo(name);
        const segmentation classes =
            picture_regions::classify(with_picture(printed(print), picture, left, top));
        const faults found = compare(classes, print, picture.size(), 0);
        CHECK(found.picture_not_gray == 0);
        CHECK(found.print_wrong == 0);
        CHECK(classes.ink == 0);
        CHECK(classes.paper == 255);
    }
}

TEST_CASE("A bright sky stays in its picture, and tinted paper stays paper") {
    const bilevel_image print = type();
    const gray_image camera = photo("camera");
    for (const int paper : {150, 180, 235, 250}) {
        CAPTURE(paper);
        const gray_image page = with_noise(
            with_picture(printed(print, 40, static_cast<std::uint8_t>(paper)), camera, left, top),
            16, 1);
        const segmentation classes = picture_regions::classify(page);
        const faults found = compare(classes, print, camera.size(), 16);
        CHECK(found.picture_not_gray == 0);
        CHECK(found.print_wrong == 0);
        CHECK(classes.paper == Approx(paper).margin(1));
        CHECK(classes.ink == Approx(40).margin(10));

        const faults fixed = compare(window_vote<9>{}.classify(page), print, camera.size(), 16);
        CHECK(fixed.picture_not_gray + fixed.print_wrong > 50'000);
    }
}

TEST_CASE("A pale picture is found in noise that is as strong as its contrast") {
    const bilevel_image print = type();
    const gray_image pale{{300, 200}, 195};
    const segmentation classes = picture_regions::classify(
        with_noise(with_picture(printed(print, 30, 220), pale, left, top), 100, 1));
    const faults found = compare(classes, print, pale.size(), 32);
    CHECK(found.picture_not_gray < pale.size().area() / 10);
    CHECK(found.print_wrong == 0);
}

TEST_CASE("Uneven light does not turn paper into a picture") {
    const bilevel_image print = type();
    gray_image page = printed(print, 30, 230);
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            page(x, y) = static_cast<std::uint8_t>(page(x, y) * (6000 - x - y) / 6000);
        }
    }
    const segmentation classes = picture_regions::classify(with_noise(page, 9, 1));
    CHECK(count_set_pels(classes.gray) == 0);
    CHECK((classes.black == print));
}

TEST_CASE("Light print beside dark print is black too") {
    const bilevel_image print = type();
    gray_image page = printed(print, 10, 240);
    for (std::size_t y = 13 * 42; y < page.height(); ++y) {
        for (std::uint8_t& pel : page.row(y)) {
            pel = std::max<std::uint8_t>(pel, 135);
        }
    }
    CHECK((picture_regions::classify(with_noise(page, 9, 1)).black == print));
}

TEST_CASE("Print too faint for the page's ink is black, where it stands alone") {
    const bilevel_image print = type();
    gray_image page = printed(print, 10, 240);
    for (std::size_t y = (13 * 42) - 12; y < page.height(); ++y) {
        for (std::uint8_t& pel : page.row(y)) {
            pel = std::max<std::uint8_t>(pel, 185);
        }
    }
    CHECK((picture_regions::classify(with_noise(page, 4, 1)).black == print));
}

/// The light falls to 0.45 at the right edge.
gray_image in_shadow(gray_image page) {
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            page(x, y) = static_cast<std::uint8_t>(
                page(x, y) * (100 - (55.0 * static_cast<double>(x) / 900)) / 100);
        }
    }
    return with_noise(page, 4, 1);
}

TEST_CASE("Paper in a deep shadow is paper, and a photograph on it is a picture") {
    const bilevel_image print = type();
    const segmentation bare = picture_regions::classify(in_shadow(printed(print, 30, 230)));
    CHECK(count_set_pels(bare.gray) == 0);
    CHECK((bare.black == print));

    const gray_image chelsea = photo("chelsea");
    const faults found = compare(picture_regions::classify(in_shadow(
                                     with_picture(printed(print, 30, 230), chelsea, left, top))),
                                 print, chelsea.size(), 32);
    CHECK(found.picture_not_gray == 0);
    CHECK(found.print_wrong == 0);
}

TEST_CASE("A desk around the sheet is no picture, but a photograph that runs off its edge is") {
    const gray_image sheet = printed(type(), 30, 230);
    for (const int desk : {20, 140}) {
        CAPTURE(desk);
        const gray_image page = with_picture(
            gray_image{{1200, 1200}, static_cast<std::uint8_t>(desk)}, sheet, 160, 200);
        const segmentation classes = picture_regions::classify(with_noise(page, 4, 1));
        CHECK(count_set_pels(classes.gray) == 0);
        CHECK(classes.paper == Approx(230).margin(2));
    }
    const gray_image coffee = photo("coffee");
    const segmentation classes =
        picture_regions::classify(in_shadow(with_picture(sheet, coffee, 0, 0)));
    CHECK(classes.gray(0, 0));
    CHECK(static_cast<double>(count_set_pels(classes.gray)) ==
          Approx(static_cast<double>(coffee.size().area())).epsilon(0.1));
}

TEST_CASE("Light print on dark paper is ink that is lighter than its paper") {
    const bilevel_image print = type();
    const segmentation classes =
        picture_regions::classify(with_noise(printed(print, 220, 60), 4, 1));
    CHECK((classes.black == print));
    CHECK(classes.ink == Approx(220).margin(10));
    CHECK(classes.paper == Approx(60).margin(2));
}

TEST_CASE("Print on a band along the sheet's edge is kept, whatever their tones") {
    const bilevel_image print = type();
    const bilevel_image heading{print.view().rows(0, 110)};
    for (const auto& [ink, band] : {std::pair{250, 160}, std::pair{10, 85}}) {
        CAPTURE(ink, band);
        const gray_image banner =
            printed(heading, static_cast<std::uint8_t>(ink), static_cast<std::uint8_t>(band));
        const segmentation classes = picture_regions::classify(
            with_noise(with_picture(printed(print, 40, 235), banner, 0, 0), 4, 1));
        std::size_t lost = 0;
        for (std::size_t y = 0; y < heading.height(); ++y) {
            for (std::size_t x = 0; x < heading.width(); ++x) {
                const bool like_band = classes.black(x, y) == classes.black(0, 0);
                lost += heading(x, y) && !classes.gray(x, y) && like_band ? 1U : 0U;
            }
        }
        CHECK(lost == 0);
        CHECK(!classes.gray(450, 400));
    }
}

TEST_CASE("A page with nothing but faint print does not become blank") {
    const bilevel_image print = type();
    for (const gray_image& page : {with_noise(printed(print, 195, 235), 4, 1),
                                   with_noise(printed(print, 160, 80), 200, 1)}) {
        const segmentation classes = picture_regions::classify(page);
        CHECK(count_set_pels(detail::layers::without(
                  print, detail::layers::united(classes.black, classes.gray))) == 0);
    }
}

TEST_CASE("Specks on a rough ground, as of foam on water, are no print") {
    const bilevel_image specks = type();
    const gray_image water = with_noise(printed(specks, 170, 80), 260, 1);
    CHECK(count_set_pels(picture_regions::classify(water).gray) == water.size().area());
}

TEST_CASE("A photograph or a slope alone is one picture") {
    std::vector<gray_image> pictures{gray_image{{256, 64}}};
    for (std::size_t i = 0; i < pictures[0].pels().size(); ++i) {
        pictures[0].pels()[i] = static_cast<std::uint8_t>(180 + (i % 256 / 6));
    }
    for (const std::string_view name : photo_names) {
        pictures.push_back(photo(name));
        pictures.emplace_back(pictures.back().view().crop(0, 100, {400, 5}));
    }
    for (const gray_image& picture : pictures) {
        CHECK(count_set_pels(picture_regions::classify(picture).gray) == picture.size().area());
    }
}

TEST_CASE("A page of black and white alone has no picture") {
    for (const bilevel_image& print : awkward_bilevel_pictures()) {
        CAPTURE(print.width(), print.height());
        const segmentation classes = picture_regions::classify(printed(print));
        CHECK(count_set_pels(classes.gray) == 0);
        CHECK((printed(classes.black, classes.ink, classes.paper) == printed(print)));
    }
}

} // namespace picture_regions_test
