#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/dithering_peers.hpp"
#include "support/files.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/johnsen.hpp>

namespace estimated_dither_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Pipeline>
double rate(const bilevel_image& picture) {
    const std::vector<std::uint8_t> coded = encode<Pipeline>(picture);
    const auto decoded = decode<Pipeline>(coded, picture.size());
    REQUIRE_OK(decoded);
    REQUIRE(*decoded == picture);
    return 8 * static_cast<double>(coded.size()) / static_cast<double>(picture.size().area());
}

bilevel_image cropped(const bilevel_image& picture, std::size_t left, std::size_t top) {
    bilevel_image rest{extent{picture.width() - left, picture.height() - top}};
    for (std::size_t y = 0; y < rest.height(); ++y) {
        copy_bits(picture.row(top + y), left, rest.width(), rest.row(y), 0);
    }
    return rest;
}

TEST_CASE("A cropped or transposed dither costs within 20% of the aligned one") {
    constexpr dither_matrix<4> transposed{0, 12, 3, 15, 8, 4, 11, 7, 2, 14, 1, 13, 10, 6, 9, 5};
    for (const std::string_view name : photo_names) {
        CAPTURE(name);
        const gray_image gray = photo(name);
        const double aligned = rate<johnsen::read_16x1_snake>(ordered_dither(gray));
        for (const bilevel_image& other :
             {cropped(ordered_dither(gray), 1, 2), ordered_dither(gray, transposed)}) {
            CHECK(rate<johnsen::adaptive>(other) < 1.2 * aligned);
            CHECK(rate<johnsen::read_16x1_snake>(other) > 1.2 * aligned);
        }
    }
}

TEST_CASE("The period and the order of the thresholds are found exactly on a ramp") {
    gray_image ramp{extent{510, 480}};
    for (std::size_t y = 0; y < ramp.height(); ++y) {
        for (std::size_t x = 0; x < ramp.width(); ++x) {
            ramp(x, y) = static_cast<std::uint8_t>((x + y) * 255 / 988);
        }
    }
    for (const any_dither_matrix& matrix : std::vector<any_dither_matrix>{
             bayer<2>, bayer<4>, dither_matrix<3>{6, 7, 8, 5, 0, 1, 4, 3, 2},
             dither_matrix<5, 2>{8, 4, 0, 2, 6, 3, 7, 9, 5, 1}, dither_matrix<1, 4>{3, 1, 0, 2}}) {
        CAPTURE(matrix.size().width, matrix.size().height);
        const auto choices = detail::likely_choices(ordered_dither(ramp, matrix));
        REQUIRE_FALSE(choices.empty());
        CHECK(choices.front().block == matrix.size());
        CHECK(choices.front().ranks == std::vector(matrix.levels().begin(), matrix.levels().end()));
    }
}

TEST_CASE("A picture that reordering would harm costs two bytes more than under G4") {
    const gray_image gray = photo("camera");
    for (const bilevel_image& page :
         {strokes({600, 400}, 3), binarize(gray), bilevel_image{gray.size()}}) {
        CHECK(encode<johnsen::adaptive>(page).size() <= encode<mmr>(page).size() + 2);
    }
}

TEST_CASE("Dithers made by other software shrink to under 0.4 bits a pel") {
    SKIP_UNLESS(has_dithering_peers(), dithering_peers_source);
    const gray_image gray = photo("camera");
    for (const dithering_peer& peer : dithering_peers) {
        CAPTURE(peer.name);
        const bilevel_image page = dithered_by(peer, gray);
        CHECK(rate<mmr>(page) > 0.6);
        CHECK(rate<johnsen::adaptive>(page) < 0.4);
    }
}

TEST_CASE("The estimated matrix is sent as its sides, the kind of reordering and its ranks") {
    // Interleaved, with ranks 3 0 / 1 2: the page holds ranks 0 and 1, then 2 and 3.
    const bilevel_image page = drawn({"####....", "##..##.."});
    vector_sink sink;
    bit_writer out{sink};
    out.put(0b00001'00001'0'11'00'01'10, 19);
    mmr{}.encode(page, out);
    REQUIRE_OK(out.finish());
    const auto decoded = decode<johnsen::adaptive>(sink.bytes, page.size());
    REQUIRE_OK(decoded);
    CHECK(*decoded == drawn({"####.#.#", ".#.#...."}));
}

TEST_CASE("A faulty estimated matrix is refused by its cause") {
    const auto cause = [](std::string_view bits) {
        const auto decoded = decode<johnsen::adaptive>(from_binary(bits), {8, 8});
        REQUIRE_FALSE(decoded);
        return std::string{decoded.error().message};
    };
    CHECK(cause("01000 00000 0") == "the dither matrix is larger than the picture");
    CHECK(cause("00001 00001 0 00 01 01 11") == "the dither matrix does not hold each rank once");
    CHECK(cause("00010 00000 1 00 11 01") == "the dither matrix does not hold each rank once");
    CHECK(cause("00011 00011 0 0001") == "the data ends before the picture does");
}

} // namespace estimated_dither_test
