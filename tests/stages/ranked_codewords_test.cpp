#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/gharavi.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>

#include <algorithm>
#include <functional>
#include <string>

namespace ranked_codewords_test {

using namespace pelpipe;
using namespace pelpipe::support;

struct level_keeper {
    using input = symbol_plane;
    gray_image* kept;

    void encode(symbol_view plane, bit_writer& /*out*/) const { *kept = gray_image{plane.symbols}; }
    static status decode(bit_reader& /*in*/, mutable_symbol_view /*plane*/) { return {}; }
};

/// Section 2.3.4, a bit at a time.
bilevel_image code_word_bits(const gray_image& picture, bool complement) {
    gray_image levels;
    bit_writer nowhere;
    gharavi::gray_dpcm{}.encode(picture, nowhere, level_keeper{&levels});
    const std::array<std::string, 7> words{"000", "001", "011", "111", "110", "100", "010"};
    bilevel_image bits{{3 * picture.width(), picture.height()}};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            const auto& order =
                gharavi::table_ii
                    .order[y == 0 ? 3 : levels(x, y - 1)][x == 0 ? 3 : levels(x - 1, y)];
            const auto rank =
                static_cast<std::size_t>(std::ranges::find(order, levels(x, y)) - order.begin());
            const bool flip = complement && x != 0 && bits((3 * x) - 1, y);
            for (std::size_t i = 0; i < 3; ++i) {
                bits.set((3 * x) + i, y, (words[rank][i] == '1') != flip);
            }
        }
    }
    return bits;
}

TEST_CASE("Table II has the printed rankings") {
    // L6, L5, L3, L1, L2, L4, L7 are the levels 0 to 6.
    const auto row = [](std::size_t b, std::size_t a) {
        std::string numbers;
        for (std::size_t rank = 0; rank < 7; ++rank) {
            numbers += "6531247"[gharavi::table_ii.order[b][a][rank]];
        }
        return numbers;
    };
    CHECK(row(3, 3) == "1234567"); // Row 1.
    CHECK(row(3, 5) == "2143756"); // Row 4.
    CHECK(row(4, 6) == "7546231"); // Row 14.
    CHECK(row(5, 3) == "3125476"); // Row 22.
    CHECK(row(0, 2) == "3624175"); // Row 38.
    CHECK(row(6, 6) == "7412365"); // Row 49.
}

TEST_CASE("Code words are assigned and complemented as the paper says") {
    for (const gray_image& picture : awkward_gray_pictures()) {
        CAPTURE(picture.width(), picture.height());
        CHECK((to_fax_page<gharavi::gray_plain>(picture)->page == code_word_bits(picture, false)));
        CHECK((to_fax_page<gharavi::gray_complemented>(picture)->page ==
               code_word_bits(picture, true)));
    }
}

TEST_CASE("libtiff decodes gray_complemented to the code-word bits") {
    const gray_image camera = photo("camera");
    const bilevel_image expected = code_word_bits(camera, true);
    const auto carried = to_fax_page<gharavi::gray_complemented>(camera);
    REQUIRE_OK(carried);
    CHECK(carried->side_data.empty());
    const tiff_fax_fields group_3{.compression = 3};
    CHECK((libtiff_decode(encode<mh_framed>(carried->page), expected.size(), group_3) == expected));
    CHECK(encode<gharavi::gray_complemented>(camera) == encode<mh>(expected));
}

TEST_CASE("The eighth code word is an error with seven levels") {
    bilevel_image bits{{3 * 40, 3}};
    bits.set(3 * 20, 2, true);
    bits.set((3 * 20) + 2, 2, true);
    const auto decoded = decode<gharavi::gray_plain>(encode<mh>(bits), {40, 3});
    CHECK(decoded.error().code == errc::invalid_code);
    CHECK(decoded.error().row == 2);
}

TEST_CASE("A ranking trained on other pictures serves as a run-time table") {
    const std::array others{photo("astronaut"), photo("chelsea"), photo("coffee")};
    const auto table = train_ranking(gharavi::gray_dpcm{}, others);
    REQUIRE_OK(table);
    using chain = pipeline<gharavi::gray_dpcm, ranked_codewords<ranking_table>, mh>;
    const gray_image camera = photo("camera");
    const auto trained = measure(camera, chain{{}, {*table}, {}});
    REQUIRE_OK(trained);
    const auto printed = measure<gharavi::gray_complemented>(camera);
    CHECK(trained->bytes < printed->bytes);
    CHECK(trained->psnr_db == printed->psnr_db);
    CHECK(measure(camera, chain{}).error().code == errc::invalid_argument);
}

TEST_CASE("Code assignment takes up to eight levels") {
    const gray_image picture = scene({50, 40}, 1);
    using words = ranked_codewords<trained_ranking>;
    const auto eight = measure<pipeline<dpcm<previous_value, lloyd_max<8>>, words, mh>>(picture);
    REQUIRE_OK(eight);
    CHECK(eight->psnr_db > 25);
    CHECK(
        measure<pipeline<dpcm<previous_value, exact_quantizer>, words, mh>>(picture).error().code ==
        errc::invalid_argument);
}

/// Puts the rarest level first, and can forget some levels.
struct rarest_first {
    unsigned forgotten = 0;

    [[nodiscard]] ranking_table train(ranking_counts counts) const {
        for (auto& row : counts.seen) {
            for (auto& state : row) {
                std::ranges::transform(state, state.begin(), std::bit_not{});
            }
        }
        counts.levels -= forgotten;
        return trained_ranking::train(counts);
    }
};

TEST_CASE("a user's trained ranking is used, sent and checked") {
    const gray_image picture = scene({96, 64}, 1);
    using ours = pipeline<gharavi::gray_dpcm, ranked_codewords<trained_ranking>, mh>;
    using theirs = pipeline<gharavi::gray_dpcm, ranked_codewords<rarest_first>, mh>;
    const auto good = encode<ours>(picture);
    const auto poor = encode<theirs>(picture);
    CHECK(poor.size() > good.size());
    const auto back = decode<ours>(poor, picture.size());
    REQUIRE_OK(back);
    CHECK(*back == *decode<theirs>(good, picture.size()));
    CHECK(measure(picture, theirs{{}, {{.forgotten = 1}}, {}}).error().code ==
          errc::invalid_argument);
}

} // namespace ranked_codewords_test
