#include "support/catch.hpp"
#include "support/colour_pages.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"
#include "support/multichannel_pictures.hpp"

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/segmenters/local_binarizer.hpp>
#include <pelpipe/segmenters/otsu_binarizer.hpp>

#include <limits>

namespace binarizers_test {

using namespace pelpipe;
using namespace pelpipe::support;

constexpr colour cream{240, 230, 205};
constexpr colour soot{25, 20, 20};

/// The pels that differ, as a share of the print's.
double wrong_share(bilevel_image found, const bilevel_image& print) {
    REQUIRE(found.size() == print.size());
    for (std::size_t i = 0; i < found.bytes().size(); ++i) {
        found.bytes()[i] ^= print.bytes()[i];
    }
    return static_cast<double>(count_set_pels(found)) / static_cast<double>(count_set_pels(print));
}

colour_page page_of(colour paper, colour ink) {
    colour_page page{{301, 203}, paper};
    page.text(25, 25, {250, 150}, ink);
    return page;
}

/// Otsu's threshold by the other definition: the least squared error within the two classes.
std::uint8_t least_error_threshold(const gray_image& picture) {
    std::array<double, 256> counts{};
    for (const std::uint8_t tone : picture.pels()) {
        ++counts[tone];
    }
    const auto error_within = [&](std::size_t first, std::size_t end) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (std::size_t tone = first; tone < end; ++tone) {
            count += counts[tone];
            sum += counts[tone] * static_cast<double>(tone);
            squares += counts[tone] * static_cast<double>(tone * tone);
        }
        return count == 0 ? 0 : squares - (sum * sum / count);
    };
    std::size_t best = 0;
    for (std::size_t at = 1; at < 256; ++at) {
        if (error_within(0, at) + error_within(at, 256) <
            error_within(0, best) + error_within(best, 256)) {
            best = at;
        }
    }
    return static_cast<std::uint8_t>(best);
}

TEST_CASE("Otsu's threshold leaves the least error within the two classes") {
    for (const std::string_view name : photo_names) {
        const gray_image tones = photo(name);
        const auto view = multichannel_view::interleaved(tones.data(), tones.size(), {});
        CHECK(otsu_binarizer::binarize(view) == binarize(tones, least_error_threshold(tones)));
    }
}

TEST_CASE("The local binarizer finds print of any colour on any ground") {
    const std::array<std::pair<colour, colour>, 8> papers_and_inks{{
        {cream, soot},
        {cream, {215, 70, 40}},             // Red letters.
        {{250, 250, 250}, {250, 225, 40}},  // Yellow.
        {{240, 240, 240}, {180, 180, 180}}, // Pencil.
        {{90, 80, 60}, soot},               // Dark paper.
        {{140, 30, 40}, {245, 240, 235}},   // White on red.
        {{155, 200, 235}, {238, 240, 242}}, // White on a pale tint.
        {{60, 150, 70}, {230, 50, 90}},     // Red on green, both of one lightness.
    }};
    for (const auto& [paper, ink] : papers_and_inks) {
        CAPTURE(paper, ink);
        const colour_page page = page_of(paper, ink);
        CHECK(wrong_share(local_binarizer{}.binarize(page.scanned()), page.print()) < 0.02);
    }
}

TEST_CASE("The local binarizer follows a shadow, which defeats Otsu's") {
    const colour_page page = page_of(cream, soot);
    CHECK(wrong_share(otsu_binarizer::binarize(page.scanned()), page.print()) < 0.02);
    CHECK(wrong_share(otsu_binarizer::binarize(page.scanned(75)), page.print()) > 1);
    for (const std::size_t window : {std::size_t{0}, std::size_t{20}, std::size_t{60}}) {
        CHECK(wrong_share(local_binarizer{window}.binarize(page.scanned(75)), page.print()) < 0.05);
    }
}

TEST_CASE("The local binarizer finds dark and light print on one page, and keeps a solid whole") {
    colour_page page{{400, 300}, cream};
    page.text(20, 15, {360, 100}, soot);
    page.box(20, 130, {170, 100}, {20, 30, 90});
    page.text(40, 150, {135, 60}, {255, 255, 255});
    page.box(210, 130, {170, 100}, {170, 200, 230});
    page.text(230, 150, {135, 60}, soot);
    page.box(100, 245, {200, 40}, soot);
    bilevel_image wanted = page.print();
    for (std::size_t y = 245; y < 285; ++y) {
        fill_bits(wanted.row(y), 100, 200, true);
    }
    CHECK(wrong_share(local_binarizer{}.binarize(page.scanned()), wanted) < 0.02);
}

TEST_CASE("The local binarizer reads a word through a highlighter") {
    for (const colour tint : {colour{240, 225, 60}, colour{240, 135, 160}, colour{105, 180, 205}}) {
        CAPTURE(tint);
        colour_page page{{400, 300}, cream};
        page.box(112, 71, {60, 27}, tint);
        page.text(20, 20, {360, 260}, soot);
        CHECK(wrong_share(local_binarizer{}.binarize(page.scanned()), page.print()) < 0.002);
    }
}

TEST_CASE("Grain and faint show-through are not print") {
    const colour_page page = page_of(cream, {225, 215, 192});
    CHECK(count_set_pels(local_binarizer{}.binarize(page.scanned(30))) == 0);
}

TEST_CASE("Binarizers see the same page in every format") {
    const bilevel_image print = page_of(cream, soot).print();
    for (const multichannel_format format : awkward_formats()) {
        CAPTURE(format.channels, format.maxval);
        // Where there is alpha, the paper is transparent black.
        const bool has_alpha = format.channels % 2 == 0;
        std::vector<std::uint16_t> samples;
        for (std::size_t i = 0; i < print.size().area() * format.channels; ++i) {
            const std::size_t pel = i / format.channels;
            const bool black = print(pel % print.width(), pel / print.width());
            const bool full = has_alpha ? black && (i + 1) % format.channels == 0 : !black;
            samples.push_back(static_cast<std::uint16_t>(full ? format.maxval : 0));
        }
        const auto view = multichannel_view::interleaved(samples.data(), print.size(), format);
        CHECK(otsu_binarizer::binarize(view) == print);
        CHECK(local_binarizer{}.binarize(view) == print);
    }
}

TEST_CASE("Sliding windows sum what a plain loop does") {
    seeded_random random{3};
    for (const extent size : {extent{1, 1}, extent{9, 2}, extent{3, 11}, extent{14, 13}}) {
        plane<std::uint32_t> values{size};
        std::ranges::generate(values.pels(),
                              [&] { return static_cast<std::uint32_t>(random.next()); });
        for (const std::size_t reach : {std::size_t{0}, std::size_t{1}, std::size_t{4},
                                        std::numeric_limits<std::size_t>::max()}) {
            const auto within = [&](std::size_t a, std::size_t b) {
                return std::max(a, b) - std::min(a, b) <= reach;
            };
            plane<std::uint64_t> wanted{size};
            for (std::size_t i = 0; i < size.area(); ++i) {
                for (std::size_t j = 0; j < size.area(); ++j) {
                    const bool near = within(i % size.width, j % size.width) &&
                                      within(i / size.width, j / size.width);
                    wanted.pels()[i] += near ? values.pels()[j] : 0;
                }
            }
            CHECK(detail::ink::window_sums(values, reach) == wanted);
        }
    }
}

} // namespace binarizers_test
