#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/presets/johnsen.hpp>

namespace johnsen_test {

using namespace pelpipe;
using namespace pelpipe::support;

using encoder = std::vector<std::uint8_t> (*)(bilevel_view);

template <class Pipeline>
constexpr encoder encoder_of = [](bilevel_view picture) { return encode<Pipeline>(picture); };

double bits(encoder coder, gray_view gray) {
    return 8 * static_cast<double>(coder(ordered_dither(gray)).size());
}

struct modelled {
    encoder coder;
    double camera;
    double astronaut;
};

/// Bits a pel from a separate, plain model of the methods.
constexpr std::array<modelled, 9> rows{{
    {encoder_of<johnsen::runs_4x4>, 0.368, 0.411},
    {encoder_of<johnsen::runs_2x8>, 0.323, 0.402},
    {encoder_of<johnsen::read_4x4>, 0.592, 0.489},
    {encoder_of<johnsen::read_8x2>, 0.316, 0.344},
    {encoder_of<johnsen::read_16x1>, 0.255, 0.347},
    {encoder_of<johnsen::read_16x1_snake>, 0.239, 0.311},
    {encoder_of<judice::interleave_1d>, 0.340, 0.437},
    {encoder_of<judice::interleave_2d>, 0.332, 0.432},
    {encoder_of<judice::interleave_2d_read>, 0.235, 0.275},
}};

TEST_CASE("The reorderings of a dither give the model's bit rates") {
    const gray_image camera = photo("camera");
    const gray_image astronaut = photo("astronaut");
    constexpr double pels = 512 * 512;
    for (const modelled& row : rows) {
        CHECK(bits(row.coder, camera) / pels == Approx(row.camera).epsilon(0.01));
        CHECK(bits(row.coder, astronaut) / pels == Approx(row.astronaut).epsilon(0.01));
    }
    CHECK(bits(encoder_of<mmr>, camera) / pels == Approx(2.666).epsilon(0.01));
}

TEST_CASE("A reference line four back loses nothing against two-dimensional interleaving") {
    for (const std::string_view name : photo_names) {
        const gray_image gray = photo(name);
        CHECK(bits(encoder_of<judice::fourth_line>, gray) ==
              Approx(bits(encoder_of<judice::interleave_2d_read>, gray)).epsilon(0.01));
    }
}

TEST_CASE("An 8x8 dither, with four times the grays, costs little more than a 4x4 one") {
    for (const std::string_view name : photo_names) {
        const gray_image gray = photo(name);
        const auto coded = encoder_of<johnsen::read_16x4_bayer8>(ordered_dither(gray, bayer<8>));
        CHECK(8 * static_cast<double>(coded.size()) <
              1.2 * bits(encoder_of<johnsen::read_16x1_snake>, gray));
    }
}

TEST_CASE("Ragged edges cost a fraction of what they would if left as they are") {
    const gray_image gray = photo("camera");
    const auto top_left = [&](extent size) { return gray.view().crop(0, 0, size); };
    for (const extent size :
         {extent{487, 480}, extent{500, 480}, extent{511, 480}, extent{480, 487}}) {
        const auto extra = [&](encoder coder) {
            return bits(coder, top_left(size)) - bits(coder, top_left({480, 480}));
        };
        const double as_they_are = extra(encoder_of<mmr>);
        for (const modelled& row : std::span{rows}.first(6)) {
            CAPTURE(size.width, size.height, row.camera);
            CHECK(extra(row.coder) < as_they_are / 3);
        }
    }
}

/// TIFF has no place for bare one-dimensional rows, so there they start on a byte or after an EOL.
void check_with_libtiff(const std::vector<std::uint8_t>& coded, const bilevel_image& page,
                        const fax_format& format) {
    if (format.k < 0) {
        CHECK(libtiff_decode(coded, page.size()) == page);
        return;
    }
    CHECK(coded == encode<mh>(page));
    for (const tiff_fax_fields fields : {tiff_fax_fields{2}, tiff_fax_fields{3}}) {
        CHECK(libtiff_decode(encode(page, fax{*fields.format()}), page.size(), fields) == page);
    }
}

template <picture_orderer Orderer, class Coder>
void check_fax_page(pipeline<reorder<Orderer>, Coder> chain, const bilevel_image& picture) {
    const bilevel_image page = reordered(Orderer{}, picture);
    CHECK(to_fax_page<decltype(chain)>(picture)->page == page);
    check_with_libtiff(encode(picture, chain), page, Coder::format);
}

TEST_CASE("libtiff decodes each stream to exactly the reordered picture") {
    for (const bilevel_image& picture :
         {ordered_dither(photo("chelsea")), noise({45, 13}, 0.5, 1)}) {
        check_fax_page(johnsen::runs_4x4{}, picture);
        check_fax_page(johnsen::runs_2x8{}, picture);
        check_fax_page(johnsen::read_4x4{}, picture);
        check_fax_page(johnsen::read_8x2{}, picture);
        check_fax_page(johnsen::read_16x1{}, picture);
        check_fax_page(johnsen::read_16x1_snake{}, picture);
        check_fax_page(johnsen::read_16x4_bayer8{}, picture);
        check_fax_page(judice::interleave_1d{}, picture);
        check_fax_page(judice::interleave_2d{}, picture);
        check_fax_page(judice::interleave_2d_read{}, picture);
    }
    STATIC_REQUIRE_FALSE(fax_compatible<judice::fourth_line>);
}

TEST_CASE("An adaptive fax page comes back through libtiff and its side data") {
    const bilevel_image picture = ordered_dither(photo("chelsea"));
    carried_picture carried = *to_fax_page<johnsen::adaptive>(picture);
    CHECK(carried.side_data.size() == packed_size(11 + (16 * 4)));
    CHECK(carried.page != picture);
    carried.page = libtiff_decode(encode<mmr>(carried.page), picture.size());
    CHECK(*from_fax_page<johnsen::adaptive>(carried) == picture);
}

} // namespace johnsen_test
