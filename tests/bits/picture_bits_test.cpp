#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/bit_range.hpp>
#include <pelpipe/bits/picture_bits.hpp>

#include <algorithm>
#include <string>

namespace picture_bits_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Picture>
using bits_type = decltype(bits_of(std::declval<Picture>()));
template <class Picture>
concept has_bits = requires { typename bits_type<Picture>; };

static_assert(std::ranges::random_access_range<bits_type<bilevel_view>> &&
              std::ranges::random_access_range<bits_type<bilevel_image&>>);
static_assert(writable_bits<bits_type<bilevel_image&>> &&
              writable_bits<bits_type<mutable_bilevel_view>>);
static_assert(bit_range<bits_type<const bilevel_image&>> &&
              !writable_bits<bits_type<const bilevel_image&>>);
static_assert(!has_bits<bilevel_image> && !has_bits<std::string> && has_bits<std::string&>);

TEST_CASE("A picture's bits leave out the padding of its rows") {
    const std::array<std::uint8_t, 4> bytes{0xBF, 0xFF, 0x3F, 0xFF};
    const auto bits = bits_of(bilevel_view{&bytes[2], {3, 2}, -2});
    const std::array expected{false, false, true, true, false, true};
    CHECK(std::ranges::equal(bits, expected));
    CHECK(std::ranges::equal(bits | std::views::reverse, expected | std::views::reverse));
    for (std::ptrdiff_t from = 0; from <= 6; ++from) {
        for (std::ptrdiff_t to = 0; to < 6; ++to) {
            const auto at = bits.begin() + from;
            REQUIRE(at[to - from] == expected.at(static_cast<std::size_t>(to)));
            REQUIRE((at < bits.begin() + to) == (from < to));
            REQUIRE(bits.end() - at == 6 - from);
        }
    }
    CHECK(bits_of(bilevel_view{nullptr, {0, 4}}).empty());
}

TEST_CASE("The standard algorithms change a picture through its bits") {
    bilevel_image page = drawn({"##.", "..#", "..."});
    std::ranges::reverse(bits_of(page));
    CHECK(page == drawn({"...", "#..", ".##"}));
    std::ranges::fill(bits_of(page.mutable_view().rows(0, 1)), true);
    CHECK(page == drawn({"###", "#..", ".##"}));
    CHECK(std::ranges::count(bits_of(page), true) == 6);
}

TEST_CASE("Bytes of any type have bits") {
    const std::string text = "\xC1";
    const std::array bytes{std::byte{0xC1}};
    CHECK(std::ranges::equal(bits_of(text, 1, 3), std::array{true, false, false}));
    CHECK(std::ranges::equal(bits_of(bytes, bit_order::lsb_first),
                             bits_of(text) | std::views::reverse));
}

} // namespace picture_bits_test
