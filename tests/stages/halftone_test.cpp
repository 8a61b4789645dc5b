#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/fax.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/stages/halftone.hpp>

namespace halftone_test {

using namespace pelpipe;
using namespace pelpipe::support;

using bayer_mh = pipeline<dither<>, mh>;

template <class Pipeline>
gray_image through(const gray_image& picture, const Pipeline& chain = {}) {
    return decode<Pipeline>(encode(picture, chain), picture.size()).value();
}

TEST_CASE("dither hands on the ordered dither, and what comes back dithers to the same bits") {
    for (const gray_image& picture : awkward_gray_pictures()) {
        CAPTURE(picture.width(), picture.height());
        CHECK(encode<bayer_mh>(picture) == encode<mh>(ordered_dither(picture)));
        CHECK(ordered_dither(through<bayer_mh>(picture)) == ordered_dither(picture));
    }
}

TEST_CASE("A flat area comes back flat, within half a step of the matrix") {
    constexpr dither_matrix<3, 2> six_levels{0, 4, 2, 3, 1, 5};
    for (int level = 0; level < 256; ++level) {
        CAPTURE(level);
        const gray_image flat{{13, 10}, static_cast<std::uint8_t>(level)};
        const gray_image of_16 = through<bayer_mh>(flat);
        CHECK(of_16 == gray_image{flat.size(), of_16(0, 0)});
        CHECK(std::abs(of_16(0, 0) - level) <= (256 / 16 / 2) + 1); // And one for rounding.
        const gray_image of_6 = through<pipeline<dither<six_levels>, mh>>(flat);
        CHECK(of_6 == gray_image{flat.size(), of_6(0, 0)});
        CHECK(std::abs(of_6(0, 0) - level) <= (256 / 6 / 2) + 1);
    }
}

/// A user's halftoner, with no way back of its own.
struct thresholded {
    std::uint8_t level = 128;
    [[nodiscard]] bilevel_image to_bits(gray_view picture) const {
        return binarize(picture, level);
    }
};

TEST_CASE("A halftoner with no way back costs no bits, and is blurred by 1 2 3 2 1") {
    gray_image dot{{9, 9}, 0};
    dot(4, 4) = 100;
    const pipeline<halftone<thresholded>, mh> chain{{{50}}, {}};
    CHECK(encode(dot, chain) == encode<mh>(binarize(dot, 50)));
    const gray_image back = through(dot, chain);
    constexpr std::array weights{0, 0, 1, 2, 3, 2, 1, 0, 0};
    for (std::size_t y = 1; y < 8; ++y) {
        for (std::size_t x = 1; x < 8; ++x) {
            CHECK(back(x, y) == Approx(255.0 * weights[x] * weights[y] / 81).margin(1));
        }
    }
}

struct two_inks : thresholded {
    void restore(bilevel_view bits, mutable_gray_view picture) const {
        for (std::size_t i = 0; i < bits.size().area(); ++i) {
            const std::size_t x = i % bits.width();
            picture(x, i / bits.width()) = bits(x, i / bits.width()) ? 0 : level;
        }
    }
};

TEST_CASE("A halftoner's own way back is used, and its values are checked") {
    using inked = pipeline<halftone<two_inks>, mh>;
    const gray_image picture{{9, 3}, 200};
    CHECK(through<inked>(picture) == gray_image{{9, 3}, 128});
    const inked other{{{{50}}}, {}};
    CHECK(decode<inked>(encode(picture, other), {9, 3}).error().code == errc::bad_table);
}

TEST_CASE("A halftoner that changes the size is an error") {
    struct shrinking {
        static bilevel_image to_bits(gray_view /*picture*/) { return bilevel_image{{1, 1}}; }
    };
    CHECK(measure<pipeline<halftone<shrinking>, mh>>(gray_image{{2, 2}}).error().code ==
          errc::invalid_argument);
}

} // namespace halftone_test
