#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/filters/ordered_dither.hpp>

#include <algorithm>

namespace ordered_dither_test {

using namespace pelpipe;
using namespace pelpipe::support;

bilevel_image plain_dither(gray_view picture, const any_dither_matrix& matrix) {
    const extent tile = matrix.size();
    const int count = std::ranges::max(matrix.levels()) + 1;
    bilevel_image page{picture.size()};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            const int level = matrix.levels()[(y % tile.height * tile.width) + (x % tile.width)];
            page.set(x, y, picture(x, y) != 255 && picture(x, y) <= (level + 0.5) * 256 / count);
        }
    }
    return page;
}

template <std::size_t Side>
void check_doubling() {
    constexpr std::size_t half = Side / 2;
    for (std::size_t y = 0; y < Side; ++y) {
        for (std::size_t x = 0; x < Side; ++x) {
            REQUIRE(bayer<Side>.cells[(y * Side) + x] ==
                    (4 * bayer<half>.cells[(y % half * half) + (x % half)]) +
                        bayer<2>.cells[(y / half * 2) + (x / half)]);
        }
    }
}

TEST_CASE("Bayer's matrices are eq. (1) and its doublings") {
    CHECK(bayer<2>.cells == dither_matrix<2>{0, 2, 3, 1}.cells);
    CHECK(bayer<4>.cells ==
          dither_matrix<4>{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5}.cells);
    check_doubling<8>();
    check_doubling<16>();
}

TEST_CASE("A pel of level m in the 4x4 dither turns white above 16 m + 8") {
    for (std::size_t i = 0; i < 16; ++i) {
        const auto threshold = static_cast<std::uint8_t>((16 * bayer<4>.cells[i]) + 8);
        gray_image block{extent{4, 4}, threshold};
        CHECK(ordered_dither(block)(i % 4, i / 4));
        ++block(i % 4, i / 4);
        CHECK_FALSE(ordered_dither(block)(i % 4, i / 4));
    }
}

TEST_CASE("Ordered dither equals a pel-by-pel comparison, for any matrix and size") {
    const std::vector<std::uint16_t> repeats{4, 1, 65535, 4, 30000, 9000};
    for (const any_dither_matrix& matrix :
         {*bayer_matrix(2), *bayer_matrix(4), *bayer_matrix(8), *bayer_matrix(16),
          any_dither_matrix{dither_matrix<3>{7, 2, 6, 3, 0, 1, 8, 4, 5}},
          *make_dither_matrix({3, 2}, repeats)}) {
        for (const gray_image& picture : awkward_gray_pictures()) {
            CAPTURE(matrix.size().width, picture.width(), picture.height());
            CHECK(ordered_dither(picture, matrix) == plain_dither(picture, matrix));
        }
    }
    CHECK(ordered_dither(gray_image{extent{0, 3}}).size() == extent{0, 3});
}

TEST_CASE("Thresholding makes black exactly the samples below the threshold") {
    gray_image ramp{extent{259, 1}};
    for (std::size_t x = 0; x < ramp.width(); ++x) {
        ramp(x, 0) = static_cast<std::uint8_t>(x);
    }
    for (unsigned threshold = 0; threshold < 256; ++threshold) {
        bilevel_image expected{ramp.size()};
        for (std::size_t x = 0; x < ramp.width(); ++x) {
            expected.set(x, 0, ramp(x, 0) < threshold);
        }
        REQUIRE(binarize(ramp, static_cast<std::uint8_t>(threshold)) == expected);
    }
}

TEST_CASE("A run-time dither matrix of the wrong size is refused") {
    const std::vector<std::uint16_t> levels{0, 1, 2, 3, 4};
    CHECK_FALSE(make_dither_matrix({2, 2}, levels));
    CHECK_FALSE(make_dither_matrix({0, 0}, {}));
    CHECK_FALSE(bayer_matrix(3));
}

} // namespace ordered_dither_test
