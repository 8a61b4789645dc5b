#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"
#include "support/pictures.hpp"
#include "support/png_peer.hpp"

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/scan.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace scan_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("lossless_gray is smaller than the smallest PNG of each photo") {
    for (const std::string_view name : photo_names) {
        CAPTURE(name);
        const gray_image picture = photo(name);
        const auto measured = measure<lossless_gray>(picture);
        REQUIRE_OK(measured);
        CHECK(measured->bytes < smallest_png_size(picture));
    }
}

TEST_CASE("lossless_gray spends next to nothing on a flat picture") {
    CHECK(encode<lossless_gray>(gray_image{{1000, 1000}, 200}).size() < 200);
}

TEST_CASE("Activity codes send runs where all is quiet, and single symbols elsewhere") {
    gray_image symbols{{8, 2}};
    symbols(3, 0) = 2;
    vector_sink sink;
    bit_writer out{sink};
    activity_codes<elias_gamma>{}.encode({symbols, 3}, out);
    REQUIRE_OK(out.finish());
    // The word for n is that of n + 1 in Elias's code.
    CHECK(sink.bytes == from_binary("00101 010  1 1  1" // Three zeros, the 2, two zeros, the rest.
                                    "1"));
    gray_image decoded{symbols.size(), 9};
    bit_reader in{sink.bytes};
    REQUIRE_OK(activity_codes<elias_gamma>{}.decode(in, {decoded, 3}));
    CHECK((decoded == symbols));
    bit_reader again{sink.bytes};
    CHECK(activity_codes<elias_gamma>{}.decode(again, {decoded, 2}).error().code ==
          errc::invalid_code);
}

template <int Tolerance>
int worst_error() {
    int worst = 0;
    for (const gray_image& picture : awkward_gray_pictures()) {
        using chain = near_lossless_gray<Tolerance>;
        const gray_image decoded = *decode<chain>(encode<chain>(picture), picture.size());
        for (std::size_t i = 0; i < picture.pels().size(); ++i) {
            worst = std::max(worst, std::abs(picture.pels()[i] - decoded.pels()[i]));
        }
    }
    return worst;
}

TEST_CASE("A near-lossless coder uses its tolerance and no more") {
    CHECK(worst_error<1>() == 1);
    CHECK(worst_error<6>() == 6);
}

TEST_CASE("scan keeps the text and the photo of a page, in 0.6 of its PNG") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    for (std::size_t i = 0; i < photo_names.size(); ++i) {
        CAPTURE(photo_names[i]);
        const gray_image picture = photo(photo_names[i]);
        const std::size_t x = 300 + (101 * i);
        const std::size_t y = 900 - (75 * i);
        const gray_image page = with_picture(printed(ccitt_pages()[2 * i]), picture, x, y);
        const auto coded = encode<scan>(page);
        const auto decoded = decode<scan>(coded, page.size());
        REQUIRE_OK(decoded);
        CHECK((with_picture(*decoded, picture, x, y) == page));
        CHECK(psnr(decoded->view().crop(x, y, picture.size()), picture) >= 32);
        CHECK(10 * coded.size() <= 6 * png_size(page));
    }
}

TEST_CASE("scan codes a page with no gray exactly, in less than G4") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    const auto measured = measure<scan>(printed(ccitt_pages()[1]));
    REQUIRE_OK(measured);
    CHECK(std::isinf(measured->psnr_db));
    CHECK(measured->bytes < encode<g4>(ccitt_pages()[1]).size());
}

TEST_CASE("scan returns the tones of tinted paper") {
    const gray_image page = printed(strokes({300, 200}, 1), 45, 210);
    CHECK((*decode<scan>(encode<scan>(page), page.size()) == page));
}

} // namespace scan_test
