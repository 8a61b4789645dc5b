#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"
#include "support/pictures.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/presets/gharavi.hpp>
#include <pelpipe/stages/layered.hpp>

#include <algorithm>

namespace segmented_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// A user's segmenter: whatever is not 0 or 255 is gray.
struct by_tone {
    static segmentation classify(gray_view page) {
        segmentation classes{page.size()};
        for (std::size_t y = 0; y < page.height(); ++y) {
            for (std::size_t x = 0; x < page.width(); ++x) {
                classes.gray.set(x, y, page(x, y) != 0 && page(x, y) != 255);
                classes.black.set(x, y, page(x, y) < 128);
            }
        }
        return classes;
    }
};

/// Exact for errors from -3 to 4.
using small_steps =
    fixed_quantizer<table_quantizer<8>{{-2, -1, 0, 1, 2, 3, 4}, {-3, -2, -1, 0, 1, 2, 3, 4}}>;

template <class Predictor, class Coder>
using fine_gray = pipeline<dpcm<Predictor, small_steps>, ranked_codewords<trained_ranking>, Coder>;

/// Print, with ragged patches of tones from 127 to 129.
gray_image patchy_page(extent size, std::uint64_t seed) {
    gray_image page = printed(strokes(size, seed));
    const bilevel_image patches = seed % 2 == 0 ? strokes(size, seed + 1) : noise(size, 0.4, seed);
    seeded_random random{seed};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            page(x, y) =
                patches(x, y) ? static_cast<std::uint8_t>(127 + random.below(3)) : page(x, y);
        }
    }
    return page;
}

template <class Chain>
gray_image round_trip(const gray_image& page) {
    gray_image decoded{page.size(), 77};
    REQUIRE_OK(decode_into<Chain>(encode<Chain>(page), decoded));
    return decoded;
}

gray_image from_rows(extent size, std::initializer_list<std::uint8_t> pels) {
    gray_image picture{size};
    std::ranges::copy(pels, picture.data());
    return picture;
}

TEST_CASE("A composite line is its addresses, then its stretches in order") {
    const gray_image page = from_rows({6, 2}, {255, 0, 128, 136, 255, 255, //
                                               255, 0, 130, 132, 255, 0});
    CHECK(encode<segmented<by_tone, gharavi::gray_complemented>>(page) ==
          from_binary("00000000 11111111"
                      "001 0111 11  1" // Addresses: horizontal mode 2, 2, then V(0).
                      "010 1"          // White and black: VL(1), V(0).
                      "1100 010"       // L1 and L2 are 000 001: five white, one black.
                      "1"              // Two white.
                      "1 1 1"          // The same addresses.
                      "1 1"            // The same print.
                      "1110"           // L1 and L1: six white.
                      "010 1"));
}

TEST_CASE("Two-level neighbours never enter the prediction of a gray pel") {
    using far = linear_predictor<4, {1, -3, 0}, {1, 3, -2}, {1, -2, -3}, {1, 0, -1}>;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        const gray_image page = patchy_page({1 + (seed * 7), 1 + (seed * 5 % 31)}, seed);
        CAPTURE(seed);
        CHECK((round_trip<segmented<by_tone, fine_gray<gharavi::weighted_abc, mh>>>(page) == page));
        CHECK((round_trip<segmented<by_tone, fine_gray<far, exchanged_mh>>>(page) == page));
        CHECK((round_trip<segmented<by_tone, fine_gray<median_predictor, mmr>>>(page) == page));
        CHECK((round_trip<layered<by_tone, mmr, fine_gray<median_predictor, mmr>>>(page) == page));
    }
}

TEST_CASE("Two-level neighbours never enter the interpolation of a gray pel") {
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        const gray_image page = patchy_page({1 + (seed * 7), 1 + (seed * 5 % 31)}, seed);
        const gray_image decoded = round_trip<segmented<by_tone, gharavi::gray_half>>(page);
        CHECK(std::ranges::equal(page.pels(), decoded.pels(), [](int pel, int back) {
            return back == (pel == 0 || pel == 255 ? pel : 128);
        }));
    }
}

TEST_CASE("A page that is all gray comes back as from the gray pipeline alone") {
    gray_image picture = scene({64, 41}, 1);
    for (std::uint8_t& pel : picture.pels()) {
        pel = std::clamp<std::uint8_t>(pel, 30, 190);
    }
    CHECK((round_trip<gharavi::composite>(picture) == round_trip<gharavi::gray>(picture)));
    CHECK(
        (round_trip<gharavi::composite_half>(picture) == round_trip<gharavi::gray_half>(picture)));
}

struct sample_bytes {
    using input = sample_plane;

    static void encode(gray_view plane, bit_writer& out) {
        for (std::size_t y = 0; y < plane.height(); ++y) {
            out.put_bytes(plane.row(y));
        }
    }
    static status decode(bit_reader& in, mutable_gray_view plane) {
        for (std::size_t y = 0; y < plane.height(); ++y) {
            std::ranges::generate(plane.row(y), [&] { return in.get(8); });
        }
        return {};
    }
};

TEST_CASE("Quincunx keeps a chequerboard, and averages four neighbours") {
    using half = pipeline<quincunx, sample_bytes>;
    const gray_image picture = from_rows({4, 3}, {10, 1, 20, 1, //
                                                  1, 30, 1, 41, //
                                                  50, 1, 60, 1});
    CHECK(encode<half>(picture) == std::vector<std::uint8_t>{10, 20, 30, 41, 50, 60});
    CHECK((round_trip<half>(picture) == from_rows({4, 3}, {10, 20, 20, 31, //
                                                           30, 30, 38, 41, //
                                                           50, 47, 60, 51})));
    CHECK((round_trip<half>(from_rows({1, 3}, {10, 1, 30})) == from_rows({1, 3}, {10, 20, 30})));
}

TEST_CASE("Layers send the rectangles of the pictures, and nothing between them") {
    const gray_image patch{{30, 20}, 99};
    gray_image page{{300, 200}, 255};
    for (const auto& [x, y] : {std::pair{5U, 7U}, {200U, 15U}, {100U, 150U}}) {
        page = with_picture(page, patch, x, y);
    }
    using chain = layered<by_tone, mmr, sample_bytes>;
    const std::size_t map_bytes = encode<mmr>(by_tone::classify(page).gray).size();
    CHECK(encode<chain>(page).size() - map_bytes - 2 - (3 * patch.pels().size()) <= 1);
    CHECK((round_trip<chain>(page) == page));
}

TEST_CASE("A segmenter's run-time values reach the composite coder") {
    const gray_image page{{20, 20}, 210};
    using chain = segmented<gharavi::vote, gharavi::gray>;
    CHECK(round_trip<chain>(page)(10, 10) == 255);
    const auto decoded = decode<chain>(encode(page, chain{{.light = 230}}), page.size());
    CHECK((*decoded)(10, 10) == Approx(210).margin(3));
}

TEST_CASE("A segmentation of the wrong size is refused") {
    struct too_small {
        static segmentation classify(gray_view /*page*/) { return segmentation{{1, 1}}; }
    };
    CHECK(measure<layered<too_small, mmr, sample_bytes>>(scene({9, 9}, 1)).error().code ==
          errc::invalid_argument);
}

TEST_CASE("segmented takes a struct that derives from a pipeline") {
    struct derived : gharavi::gray_complemented {};
    const gray_image page = patchy_page({70, 20}, 1);
    const segmented<by_tone, derived> chain{by_tone{}};
    CHECK(encode(page, chain) == encode<segmented<by_tone, gharavi::gray_complemented>>(page));
}

TEST_CASE("segmented keeps the run-time values of its gray pipeline, however that is nested") {
    using stage = dpcm<gharavi::weighted_abc, table_quantizer<7>>;
    struct filled : pipeline<stage, pipeline<gharavi::complemented_words, pipeline<mh>>> {
        filled()
            : pipeline{{.quantizer = symmetric_quantizer<7>({4, 13, 30}, {0, 8, 20, 44})}, {}} {}
    };
    const gray_image page = scene({70, 20}, 1);
    CHECK((round_trip<segmented<by_tone, filled>>(page) ==
           round_trip<segmented<by_tone, gharavi::gray_complemented>>(page)));
}

} // namespace segmented_test
