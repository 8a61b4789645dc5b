#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/johnsen.hpp>

namespace reorder_test {

using namespace pelpipe;
using namespace pelpipe::support;

struct mirrored {
    static void reorder(bilevel_view from, mutable_bilevel_view to) {
        for (std::size_t y = 0; y < from.height(); ++y) {
            for (std::size_t x = 0; x < from.width(); ++x) {
                to.set(x, y, from(from.width() - 1 - x, y));
            }
        }
    }
    static void restore(bilevel_view from, mutable_bilevel_view to) { reorder(from, to); }
};

/// A user's coder, which takes only whole pictures.
struct verbatim {
    using input = bit_plane;
    static void encode(bilevel_view page, bit_writer& out) {
        for (std::size_t i = 0; i < page.size().area(); ++i) {
            out.put(page(i % page.width(), i / page.width()) ? 1 : 0, 1);
        }
    }
    static status decode(bit_reader& in, mutable_bilevel_view page) {
        for (std::size_t i = 0; i < page.size().area(); ++i) {
            page.set(i % page.width(), i / page.width(), in.get(1) != 0);
        }
        return {};
    }
};

using strips = tiled<snake<level_strips<1>>, bayer<4>>;
using lines = interleaved<interleaving::line, bayer<4>>;
using bands = interleaved<interleaving::band, dither_matrix<3>{6, 7, 8, 5, 0, 1, 4, 3, 2}>;
using mosaic = interleaved<interleaving::picture, bayer<4>>;

template <class Orderer, class Coder>
bool codes_the_reordered_picture(const bilevel_image& picture) {
    using chain = pipeline<reorder<Orderer>, Coder>;
    const std::vector<std::uint8_t> coded = encode<chain>(untidy_picture{picture}.view());
    untidy_picture decoded{picture.size()};
    return coded == encode<Coder>(reordered(Orderer{}, picture)) &&
           decode_into<chain>(coded, decoded.view()) && decoded.holds(picture);
}

template <class... Orderers>
void check_with_each_coder(const bilevel_image& picture) {
    const std::vector<bool> all(sizeof...(Orderers), true);
    CHECK(std::vector{codes_the_reordered_picture<Orderers, mr<2>>(picture)...} == all);
    CHECK(std::vector{codes_the_reordered_picture<Orderers, verbatim>(picture)...} == all);
}

TEST_CASE("Any picture orderer works with any coder of bits") {
    for (const extent size : {extent{1, 1}, extent{70, 9}, extent{131, 517}}) {
        CAPTURE(size.width, size.height);
        check_with_each_coder<mirrored, strips, lines, bands, mosaic>(noise(size, 0.4, 1));
    }
}

TEST_CASE("Reorderings chain, and an adaptive one takes a user's coder as its judge") {
    using chain =
        pipeline<reorder<mirrored>, reorder<estimated_dither<verbatim>>, reorder<strips>, mh>;
    CHECK(measure<chain>(ordered_dither(scene({90, 50}, 1))).has_value());
}

template <band_orderer Orderer>
void check_band_by_band() {
    const bilevel_image picture = noise({203, 45}, 0.5, 2);
    const auto mover = Orderer{}.for_width(picture.width());
    const bilevel_image expected = reordered(Orderer{}, picture);
    for (std::size_t top = 0; top < picture.height(); top += mover.band_height()) {
        const std::size_t count = std::min(mover.band_height(), picture.height() - top);
        bilevel_image band{picture.view().rows(top, count)};
        mover.reorder(band, band);
        REQUIRE(band == bilevel_image{expected.view().rows(top, count)});
        mover.restore(band, band);
        REQUIRE(band == bilevel_image{picture.view().rows(top, count)});
    }
}

TEST_CASE("A local reordering gives the same picture a band at a time, in place") {
    check_band_by_band<tiled<level_strips<1>, bayer<4>>>();
    check_band_by_band<strips>();
    check_band_by_band<lines>();
    check_band_by_band<bands>();
    CHECK(tiled<level_strips<1>, bayer<4>>{}.for_width(8).band_height() == 4);
    STATIC_REQUIRE_FALSE(band_orderer<mosaic>);
}

TEST_CASE("The entropy after reordering is that of the reordered picture") {
    const bilevel_image picture = ordered_dither(scene({200, 300}, 1));
    const double expected = fax_entropy(reordered(strips{}, picture), mmr::format) / (200 * 300);
    CHECK(measure<johnsen::read_16x1_snake>(picture)->entropy_bits_per_pel == Approx(expected));
    CHECK(measure<pipeline<reorder<strips>, lagged_mmr<1>>>(picture)->entropy_bits_per_pel ==
          Approx(expected));
}

} // namespace reorder_test
