#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/core/entropy.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/core/psnr.hpp>

#include <limits>
#include <stdexcept>

namespace views_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("An extent takes any integer type, and no limit admits a negative side") {
    const int width = 3;
    const std::uint64_t height = 4;
    CHECK(extent{width, height}.area() == 12);
    CHECK(limits::none().check({-1, 1}, 1).error().code == errc::limit_exceeded);
    CHECK(limits::none().check({1, -1}, 1).error().code == errc::limit_exceeded);
}

TEST_CASE("The default limits are 2^20 pels a row and 1 GiB a page") {
    CHECK(limits{}.check({1 << 20, 1 << 13}, 1));
    CHECK_FALSE(limits{}.check({(1 << 20) + 1, 1}, 1));
    CHECK_FALSE(limits{}.check({1 << 20, (1 << 13) + 1}, 1));
    CHECK_FALSE(limits{}.check({1 << 20, (1 << 10) + 1}, 8));
}

TEST_CASE("A two-level view reads the most significant bit first, at any stride") {
    const std::array<std::uint8_t, 4> bytes{0x9F, 0xEE, 0x5F, 0xEE};
    CHECK(bilevel_image{bilevel_view{bytes.data(), {3, 2}, 2}} == drawn({"#..", ".#."}));
    CHECK(bilevel_image{bilevel_view{&bytes[2], {3, 2}, -2}} == drawn({".#.", "#.."}));
}

TEST_CASE("Filling leaves the spare bits zero and the gap between rows alone") {
    std::array<std::uint8_t, 4> bytes{1, 2, 3, 4};
    fill_pels({bytes.data(), {3, 2}, 2}, true);
    CHECK(bytes == std::array<std::uint8_t, 4>{0xE0, 2, 0xE0, 4});
}

TEST_CASE("A cropped plane shares the pels of the whole") {
    gray_image picture{{4, 3}, 9};
    picture.mutable_view().crop(1, 1, {2, 2})(1, 1) = 5;
    CHECK(picture(2, 2) == 5);
    CHECK(gray_image{picture.view().crop(2, 2, {2, 1})}.pels().front() == 5);
}

TEST_CASE("PSNR and entropy have their closed forms") {
    CHECK(psnr(gray_image{{5, 3}, 10}, gray_image{{5, 3}, 61}) == Approx(20 * std::log10(5.0)));
    CHECK(psnr(drawn({"#........."}), drawn({".........."})) == Approx(10));
    CHECK(std::isinf(psnr(drawn({"#."}), drawn({"#."}))));
    CHECK(entropy_bits(std::array{4, 2, 0, 1, 1}) == Approx(14));
}

TEST_CASE("An image whose size overflows is refused, not made too small") {
    constexpr std::size_t half = (std::numeric_limits<std::size_t>::max() / 2) + 1;
    for (const extent size : {extent{-1, 8}, extent{-1, -1}, extent{half, 16}}) {
        CHECK_THROWS_AS(bilevel_image{size}, std::length_error);
        CHECK_THROWS_AS(gray_image{size}, std::length_error);
    }
    bilevel_image page{{16, 1}};
    CHECK_THROWS_AS(page.set_height(half), std::length_error);
    CHECK(page.height() == 1);
    CHECK(extent{-1, -1}.area() > max_side);
    CHECK(gray_image{extent{-1, 0}}.pels().empty());
}

} // namespace views_test
