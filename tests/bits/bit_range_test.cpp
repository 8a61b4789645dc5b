#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/bit_range.hpp>

#include <deque>
#include <list>

namespace bit_range_test {

using namespace pelpipe;
using namespace pelpipe::support;

static_assert(std::random_access_iterator<bit_iterator>);
static_assert(std::ranges::random_access_range<packed_bits> && bit_range<packed_bits>);
static_assert(detail::packed_bit_iterator<bit_iterator> &&
              detail::packed_bit_iterator<std::span<const bool>::iterator>);
static_assert(!detail::packed_bit_iterator<std::list<bool>::iterator> &&
              !bit_range<std::vector<std::uint8_t>>);

TEST_CASE("Packed bits are counted in either order") {
    const std::array<std::uint8_t, 2> bytes{0xC1, 0x02};
    CHECK(std::ranges::equal(bits_of(bytes, 1, 3), std::array{true, false, false}));
    CHECK(std::ranges::equal(bits_of(bytes, 6, 4, bit_order::lsb_first),
                             std::array{true, true, false, true}));
    CHECK(bits_of(bytes, 12, 100).size() == 4);
    const bit_iterator last = bits_of(bytes).end();
    CHECK(last[-2]);
    CHECK((last - 9) < (last - 8));
    CHECK(*(last - 9));
}

TEST_CASE("Rows packed a word at a time equal rows packed a bit at a time, from any start") {
    const std::vector<std::uint8_t> bytes = seeded_random{1}.bytes(40);
    const bit_order order = GENERATE(bit_order::msb_first, bit_order::lsb_first);
    const packed_bits packed = bits_of(bytes, order);
    const std::vector<bool> flags(packed.begin(), packed.end());
    const std::deque<bool> plain(packed.begin(), packed.end());
    std::array<bool, 320> array{};
    std::ranges::copy(packed, array.begin());
    for (std::ptrdiff_t start = 0; start < 70; ++start) {
        for (const std::size_t width : {1U, 7U, 8U, 63U, 64U, 65U, 250U}) {
            const auto pack = [&](const auto& range) {
                std::vector<std::uint8_t> row(packed_size(width), 0xFF);
                auto next = range.begin() + start;
                REQUIRE(detail::pack_row(next, range.end(), width, row));
                REQUIRE(static_cast<std::size_t>(next - range.begin() - start) == width);
                return row;
            };
            const std::vector<std::uint8_t> expected = pack(plain);
            REQUIRE(pack(packed) == expected);
            REQUIRE(pack(flags) == expected);
            REQUIRE(pack(array) == expected);
        }
    }
}

TEST_CASE("Copying and filling bits leaves their neighbours") {
    seeded_random random{2};
    for (int trial = 0; trial < 500; ++trial) {
        const std::vector<std::uint8_t> from = random.bytes(30);
        std::vector<std::uint8_t> to = random.bytes(30);
        const std::size_t count = random.below(200);
        const std::size_t source = random.below(241 - count);
        const std::size_t target = random.below(241 - count);
        std::vector<bool> expected(bits_of(to).begin(), bits_of(to).end());
        const auto place = expected.begin() + static_cast<std::ptrdiff_t>(target);
        if (trial % 2 == 0) {
            copy_bits(from, source, count, to, target);
            std::copy_n(bits_of(from, source, count).begin(), count, place);
        } else {
            fill_bits(to, target, count, trial % 4 == 1);
            std::fill_n(place, count, trial % 4 == 1);
        }
        REQUIRE(std::ranges::equal(bits_of(to), expected));
    }
}

} // namespace bit_range_test
