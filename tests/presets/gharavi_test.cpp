#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/gharavi.hpp>

#include <cmath>

namespace gharavi_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Chain>
double rate(const gray_image& picture) {
    return 8.0 * static_cast<double>(encode<Chain>(picture).size()) /
           static_cast<double>(picture.size().area());
}

TEST_CASE("gharavi::gray comes within a tenth of its quantizer's entropy") {
    const auto measured = measure<gharavi::gray>(photo("camera"));
    REQUIRE_OK(measured);
    CHECK(measured->psnr_db >= 35);
    CHECK(measured->bits_per_pel <= 1.9);
    CHECK(measured->bits_per_pel <= 1.1 * measured->entropy_bits_per_pel);
}

TEST_CASE("The gray coders have the rates of a separate model") {
    const gray_image camera = photo("camera");
    const gray_image astronaut = photo("astronaut");
    CHECK(rate<gharavi::gray_plain>(camera) == Approx(2.23).epsilon(0.03));
    CHECK(rate<gharavi::gray_plain>(astronaut) == Approx(2.22).epsilon(0.03));
    CHECK(rate<gharavi::gray_complemented>(camera) == Approx(1.85).epsilon(0.03));
    CHECK(rate<gharavi::gray_complemented>(astronaut) == Approx(1.69).epsilon(0.03));
}

TEST_CASE("Complementing beats plain words, and exchange helps those much more") {
    for (const std::string_view name : photo_names) {
        CAPTURE(name);
        const gray_image picture = photo(name);
        const double plain = rate<gharavi::gray_plain>(picture);
        const double exchanged = rate<gharavi::gray_exchanged>(picture);
        const double complemented = rate<gharavi::gray_complemented>(picture);
        const double both = rate<gharavi::gray>(picture);
        CHECK(complemented < 0.9 * plain);
        CHECK(both < complemented);
        CHECK(plain - exchanged > 2 * (complemented - both));
        // Section 2.4: ranking the run lengths does better than a few exchanges, its two tables
        // aside, and the exchanges give much of that gain.
        const double reassigned = rate<gharavi::gray_reassigned>(picture);
        const double tables = 2.0 * 64 * 6 / static_cast<double>(picture.size().area());
        CHECK(reassigned - tables < exchanged);
        CHECK(plain - exchanged > 0.8 * (plain - reassigned));
        CHECK(rate<gharavi::gray_trained>(picture) < both);
        CHECK(rate<gharavi::gray_half>(picture) < 0.7 * both);
    }
}

TEST_CASE("A composite page with no gray is G4 and a bit a line") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    const bilevel_image& print = ccitt_pages()[4];
    const gray_image page = printed(print);
    const auto coded = encode<gharavi::composite>(page);
    CHECK(coded.size() <= encode<g4>(print).size() + (print.height() / 8));
    CHECK((*decode<gharavi::composite>(coded, page.size()) == page));
}

TEST_CASE("In the composite coder's addresses gray is black, the reverse of section 2.5") {
    // After the two tones: a white run of 0 and a black one of 8, in the horizontal mode.
    const auto coded = encode<gharavi::composite_plain>(gray_image{{8, 1}, 128});
    bit_reader in{coded};
    CHECK(in.get(16) == 0x00FF);
    CHECK(in.get(17) == 0b001'00110101'000101);
}

TEST_CASE("The composite coder keeps two-level pels exact beside a photograph") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    const gray_image camera = photo("camera");
    const gray_image print = printed(bilevel_image{ccitt_pages()[3].view().rows(600, 700)});
    const gray_image page = with_picture(print, camera, 601, 93);
    const auto coded = encode<gharavi::composite>(page);
    const auto decoded = decode<gharavi::composite>(coded, page.size());
    REQUIRE_OK(decoded);
    CHECK((with_picture(*decoded, camera, 601, 93) == page));

    const segmentation classes = gharavi::vote{}.classify(page);
    double square_error = 0;
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            square_error += classes.gray(x, y) ? std::pow((*decoded)(x, y) - page(x, y), 2) : 0;
        }
    }
    CHECK(square_error / static_cast<double>(count_set_pels(classes.gray)) < 32); // 33 dB.
    CHECK(coded.size() < encode<gharavi::composite_2d>(page).size());
}

} // namespace gharavi_test
