#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace libtiff_peer_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Pipeline>
void check_both_ways(const bilevel_image& page, const tiff_fax_fields& fields) {
    CHECK(libtiff_decode(encode<Pipeline>(page), page.size(), fields) == page);
    const auto decoded = decode<Pipeline>(libtiff_encode(page, fields), page.size());
    REQUIRE_OK(decoded);
    CHECK(*decoded == page);
}

void check_presets(const bilevel_image& page) {
    CAPTURE(page.width(), page.height());
    check_both_ways<g3_1d>(page, {.compression = 3});
    check_both_ways<g3_2d>(page, {.compression = 3, .t4_options = 1});
    check_both_ways<g4>(page, {.compression = 4});
}

void check_same_bytes(const bilevel_image& page, const tiff_fax_fields& fields) {
    const std::vector<std::uint8_t> theirs = libtiff_encode(page, fields);
    for (const kernels set : all_kernels) {
        CAPTURE(page.width(), page.height(), fields.compression, fields.t4_options,
                fields.fill_order, name_of(usable_kernels(set)));
        const fax coder{.format = *fields.format(), .kernels = set};
        CHECK((encode(page, coder) == theirs));
        const auto decoded = decode(theirs, page.size(), {}, coder);
        REQUIRE_OK(decoded);
        CHECK(*decoded == page);
    }
}

std::vector<bilevel_image> random_pictures() {
    std::vector<bilevel_image> pictures = awkward_bilevel_pictures();
    for (const int width : {3, 8, 127, 129, 255, 511, 512, 513, 1728, 2559, 2624, 5185, 70001}) {
        const extent size{width, width > 3000 ? 6 : 24};
        pictures.push_back(strokes(size, pictures.size()));
        for (const double black : {0.0, 0.0003, 0.01, 0.1, 0.5, 0.9997}) {
            pictures.push_back(noise(size, black, pictures.size()));
        }
    }
    return pictures;
}

TEST_CASE("G4 of the CCITT pages is libtiff's, byte for byte") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    std::vector<std::size_t> sizes;
    for (const bilevel_image& page : ccitt_pages()) {
        check_same_bytes(page, {});
        sizes.push_back(encode<g4>(page).size());
    }
    CHECK(sizes ==
          std::vector<std::size_t>{18103, 10803, 28706, 69275, 32222, 16651, 69282, 19099});
}

TEST_CASE("libtiff and the presets read each other on the CCITT pages") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    for (const bilevel_image& page : ccitt_pages()) {
        check_presets(page);
    }
}

TEST_CASE("libtiff and the presets read each other on pictures of awkward widths") {
    for (const bilevel_image& page : random_pictures()) {
        // libtiff 4.5 has no room for 65 runs in 64 pels, even in a strip of its own making.
        if (page.width() != 64 || load_word(page.data()) != 0xAAAAAAAAAAAAAAAAU) {
            check_presets(page);
        }
    }
}

TEST_CASE("Every TIFF variant is libtiff's, byte for byte, on every kernel") {
    const auto fields =
        GENERATE(tiff_fax_fields{2, 0, 1}, tiff_fax_fields{3, 0, 1}, tiff_fax_fields{3, 1, 1},
                 tiff_fax_fields{3, 4, 2}, tiff_fax_fields{3, 5, 1}, tiff_fax_fields{4, 0, 1},
                 tiff_fax_fields{4, 0, 2});
    for (const bilevel_image& page : random_pictures()) {
        check_same_bytes(page, fields);
    }
}

} // namespace libtiff_peer_test
