#include "support/catch.hpp"
#include "support/multichannel_pictures.hpp"

#include <pelpipe/core/multichannel_image.hpp>

#include <algorithm>
#include <numeric>
#include <string>

namespace multichannel_test {

using namespace pelpipe;
using namespace pelpipe::support;
using samples = std::vector<std::uint16_t>;
using view = multichannel_view;

static_assert(std::convertible_to<mutable_multichannel_view, multichannel_view>);
static_assert(!std::convertible_to<multichannel_view, mutable_multichannel_view>);
static_assert(!std::convertible_to<const multichannel_image&, mutable_multichannel_view>);
static_assert(multichannel_format{1, 1}.depth() == 1 && multichannel_format{1, 256}.depth() == 9);
static_assert(multichannel_format{3, 255}.bits_per_pel() == 24);
static_assert(multichannel_format{4, 256}.bits_per_pel() == 64);

/// By rows, which must agree with the single samples.
samples all_of(const view& picture) {
    REQUIRE_OK(picture.check());
    samples by_row;
    samples by_pel;
    samples row(picture.width() * picture.format().channels);
    for (std::size_t y = 0; y < picture.height(); ++y) {
        picture.read_row(y, row);
        by_row.insert(by_row.end(), row.begin(), row.end());
        for (std::size_t x = 0; x < picture.width(); ++x) {
            for (unsigned c = 0; c < picture.format().channels; ++c) {
                by_pel.push_back(picture(x, y, c));
            }
        }
    }
    CHECK(by_row == by_pel);
    return by_row;
}

TEMPLATE_TEST_CASE("Each layout finds its samples", "", std::uint8_t, std::uint16_t) {
    // Each sample is its own index.
    std::vector<TestType> memory(32);
    std::iota(memory.begin(), memory.end(), TestType{0});
    const TestType* first = memory.data();

    CHECK(all_of(view::interleaved(first, {2, 2}, {2})) == samples{0, 1, 2, 3, 4, 5, 6, 7});
    CHECK(all_of(view::interleaved(first + 9, {1, 2}, {3}, -5)) == samples{9, 10, 11, 4, 5, 6});
    CHECK(all_of(view::planar(first, {2, 2}, {2})) == samples{0, 4, 1, 5, 2, 6, 3, 7});
    CHECK(all_of(view::strided(first + 2, {2, 1}, {3}, 4, 8, -1)) == samples{2, 1, 0, 6, 5, 4});

    const plane_view<const TestType> one{first + 20, {2, 2}, 3};
    const plane_view<const TestType> other{first + 7, {2, 2}, -7};
    CHECK(all_of(view::planar({one, other}, 31)) == samples{20, 7, 21, 8, 23, 0, 24, 1});

    const view four = view::interleaved(first, {3, 2}, {4});
    CHECK(all_of(four.crop(2, 1, {1, 1}).select_channels({2, 1, 0, 3})) == samples{22, 21, 20, 23});
    CHECK(all_of(four.select_channels({1})) == samples{1, 5, 9, 13, 17, 21});
}

TEST_CASE("A row is written where it belongs, or not at all") {
    std::vector<std::uint8_t> memory(12, 99);
    const auto target = mutable_multichannel_view::strided(memory.data(), {2, 2}, {2, 9}, 3, 6, 1);
    REQUIRE_OK(target.write_row(1, samples{1, 2, 3, 9}));
    const status above = target.write_row(1, samples{5, 5, 5, 256});
    REQUIRE_FALSE(above);
    CHECK(above.error().row == 1);
    CHECK(memory == std::vector<std::uint8_t>{99, 99, 99, 99, 99, 99, 1, 2, 99, 3, 9, 99});
}

TEST_CASE("A view made from contradictory arguments names the fault") {
    const std::vector<std::uint8_t> memory(64);
    const std::uint8_t* first = memory.data();
    const gray_view two{first, {2, 2}};
    const std::vector<std::pair<view, std::string>> cases{
        {view::interleaved(first, {2, 2}, {0}), "number of channels"},
        {view::interleaved(first, {2, 2}, {5}), "number of channels"},
        {view::planar({two, two, two, two, two}, 255), "number of channels"},
        {view::planar(first, {2, 2}, {1, 0}), "from 1 to 65535"},
        {view::planar(first, {2, 2}, {1, 65536}), "from 1 to 65535"},
        {view::planar(first, {2, 2}, {1, 256}), "samples are bytes"},
        {view::interleaved(first, {2, 2}, {3}, 5), "shorter than a row"},
        {view::interleaved(first + 9, {2, 2}, {3}, -5), "shorter than a row"},
        {view::planar({two, two.crop(0, 0, {2, 1})}, 255), "differ in size"},
        {view::planar({gray_view{}, two}, 255), "differ in size"},
        {view::planar(gray_view{}.data(), {2, 2}, {}), "no memory"},
        {view::planar(first, {2, 2}, {3}).select_channels({3}), "does not have"},
        {view::planar(first, {2, 2}, {9}).select_channels({8}), "number of channels"}};
    for (const auto& [picture, cause] : cases) {
        const std::string message = picture.crop(1, 0, {1, 1}).check().error().message;
        CAPTURE(message, cause);
        CHECK(message.find(cause) != std::string::npos);
        CHECK_FALSE(multichannel_image::copy_of(picture));
    }
    CHECK_FALSE(multichannel_image{{2, 2}, {5}}.view().check());
}

TEST_CASE("An image holds the samples in the storage that their depth needs") {
    for (const multichannel_format format : awkward_formats()) {
        const samples given = noise_samples({5, 3}, format, 1);
        const multichannel_image image = image_of(given, {5, 3}, format);
        CHECK(std::ranges::equal(image.samples8(), format.maxval <= 255 ? given : samples{}));
        CHECK(std::ranges::equal(image.samples16(), format.maxval > 255 ? given : samples{}));
        CHECK(all_of(image) == given);
        CHECK(image(4, 2, format.channels - 1) == given.back());
    }
}

TEST_CASE("A copy does not cut a sample down to the maxval") {
    const samples given{1, 2, 300, 4};
    const view picture = view::interleaved(given.data(), {1, 2}, {2, 255});
    CHECK(picture.check_samples().error().row == 1);
    CHECK_FALSE(multichannel_image::copy_of(picture));
}

} // namespace multichannel_test
