#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/coders/fax.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/stages/rescan.hpp>

namespace rescan_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// A user's scan, which starts at a column that is given at run time.
struct by_columns {
    std::size_t first = 0;

    void for_each_pel(extent size, auto visit) const {
        for (std::size_t i = 0; i < size.area(); ++i) {
            visit((i % size.height * size.width) + ((first + (i / size.height)) % size.width));
        }
    }
};

struct bytes_as_they_are {
    using input = sample_plane;

    static void encode(gray_view picture, bit_writer& out) {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            out.put_bytes(picture.row(y));
        }
    }
    static status decode(bit_reader& in, mutable_gray_view picture) {
        for (std::size_t i = 0; i < picture.size().area(); ++i) {
            picture(i % picture.width(), i / picture.width()) =
                static_cast<std::uint8_t>(in.get(8));
        }
        return {};
    }
};

TEST_CASE("Before a coder of bits, rescan takes two-level pictures") {
    using snaking = pipeline<rescan<serpentine_scan>, mh>;
    STATIC_REQUIRE(std::same_as<snaking::input, bit_plane>);
    CHECK(encode<snaking>(drawn({"##........#", "##.#.......", "#.........."})) ==
          encode<mh>(drawn({"##........#", ".......#.##", "#.........."})));
}

TEST_CASE("Before a coder of samples, rescan takes gray pictures") {
    using snaking = pipeline<rescan<serpentine_scan>, bytes_as_they_are>;
    const std::array<std::uint8_t, 6> samples{1, 2, 3, 4, 5, 6};
    const std::vector<std::uint8_t> coded = encode<snaking>(gray_view{samples.data(), {3, 2}});
    CHECK(coded == std::vector<std::uint8_t>{1, 2, 3, 6, 5, 4});
    CHECK(std::ranges::equal(decode<snaking>(coded, {3, 2}).value().pels(), samples));
}

TEST_CASE("Scans of two-level pictures nest, keep their values, and take any size and stride") {
    using twice = pipeline<rescan<by_columns>, rescan<shift_register_scan>, mh>;
    const twice chain{{{3}}, {}, {}};
    for (const bilevel_image& page : awkward_bilevel_pictures()) {
        CAPTURE(page.width(), page.height());
        const std::vector<std::uint8_t> coded = encode(untidy_picture{page}.view(), chain);
        untidy_picture back{page.size()};
        REQUIRE_OK(decode_into(coded, back.view(), chain));
        CHECK(back.holds(page));
    }
    const bilevel_image page = strokes({40, 9}, 1);
    CHECK(decode<twice>(encode(page, chain), page.size()).error().code == errc::bad_table);
}

} // namespace rescan_test
