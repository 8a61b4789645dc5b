#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/picture_bits.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/pipeline/iterator_pairs.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>
#include <bitset>
#include <forward_list>
#include <list>
#include <sstream>
#include <string>

namespace decode_range_test {

using namespace pelpipe;
using namespace pelpipe::support;

static_assert(writable_bits<std::vector<bool>> && writable_bits<std::bitset<9>&> &&
              writable_bits<std::span<bool>>);
static_assert(!writable_bits<const std::vector<bool>&> && !writable_bits<const std::bitset<9>&> &&
              !writable_bits<packed_bits> && !writable_bits<std::vector<int>>);

std::vector<bool> flags_of(const bilevel_image& page) {
    std::vector<bool> flags(page.width() * page.height());
    for (std::size_t i = 0; i < flags.size(); ++i) {
        flags[i] = page(i % page.width(), i / page.width());
    }
    return flags;
}

template <class Pipeline>
void check_targets() {
    for (const bilevel_image& page : awkward_bilevel_pictures()) {
        const std::vector<std::uint8_t> coded = encode<Pipeline>(page);
        const std::vector<bool> expected = flags_of(page);
        std::vector<bool> flags(expected.size(), true);
        REQUIRE_OK(decode_into<Pipeline>(coded, flags, page.size()));
        REQUIRE(flags == expected);

        std::list<bool> list;
        REQUIRE_OK(decode_to<Pipeline>(coded, page.size(), std::back_inserter(list)));
        REQUIRE(std::ranges::equal(list, expected));
    }
}

TEST_CASE("A picture decodes into a range of bits and to an iterator") {
    check_targets<g3_1d>();
    check_targets<g3_2d>();
    check_targets<g4>();
    check_targets<run_lengths<elias_gamma>>(); // It needs the whole picture.
}

TEST_CASE("Decoding many bits at a time leaves their neighbours, from any start") {
    for (const int width : {1, 7, 8, 63, 64, 65, 131}) {
        const bilevel_image page = noise({width, 3}, 0.5, 1);
        const std::vector<std::uint8_t> coded = encode<g4>(page);
        for (int start = 0; start < 70; ++start) {
            std::vector<bool> flags = flags_of(noise({500, 1}, 0.5, 2));
            std::array<bool, 500> array{};
            std::ranges::copy(flags, array.begin());
            std::vector<bool> expected = flags;
            std::copy_n(flags_of(page).begin(), 3 * width, expected.begin() + start);

            const auto first = flags.begin() + start;
            REQUIRE_OK(decode_into<g4>(coded, first, first + (3L * width), page.size()));
            REQUIRE(flags == expected);
            REQUIRE_OK(decode_to<g4>(coded, page.size(), array.begin() + start));
            REQUIRE(std::ranges::equal(array, expected));
        }
    }
}

const bilevel_image& small_page() {
    static const bilevel_image page = drawn({"##.", "..#"});
    return page;
}

TEST_CASE("A bitset starts at its bit 0") {
    const std::vector<std::uint8_t> coded = encode<g4>(small_page());
    std::bitset<6> bits{0b011100};
    REQUIRE_OK(decode_into<g4>(coded, bits, {3, 2}));
    CHECK(bits == 0b100011);
    CHECK(*encode<g4>(std::bitset<6>{0b100011}, {3, 2}) == coded);
    CHECK(measure<g4>(std::as_const(bits), {3, 2})->bytes == coded.size());
    CHECK(*decode_bits<g4>(*encode_bits<g4>(bits)) == flags_of(small_page()));
}

TEST_CASE("Pictures, views of ranges and streams take decoded bits") {
    const std::vector<std::uint8_t> coded = encode<g4>(small_page());
    bilevel_image turned{{2, 3}};
    REQUIRE_OK(decode_into<g4>(coded, bits_of(turned) | std::views::reverse, {3, 2}));
    CHECK(turned == drawn({"#.", "..", "##"}));
    CHECK(*encode<g4>(bits_of(small_page()), {3, 2}) == coded);

    std::ostringstream text;
    REQUIRE_OK(decode_to<g4>(coded, {3, 2}, std::ostream_iterator<bool>{text}));
    CHECK(text.str() == "110001");
}

TEST_CASE("A pair of iterators stands for a range of bits") {
    const std::vector<std::uint8_t> coded = encode<g4>(small_page());
    const std::list<bool> list{true, true, false, false, false, true};
    CHECK(*encode<g4>(list.begin(), list.end(), {3, 2}) == coded);
    CHECK(*encode_bits<g4>(list.begin(), list.end()) == *encode_bits<g4>(list));
    vector_sink sink;
    REQUIRE_OK(encode_to(list.begin(), list.end(), {3, 2}, sink, g4{}));
    CHECK(sink.bytes == coded);

    std::istringstream text{"1 1 0 0 0 1"};
    const auto once = measure<g4>(std::istream_iterator<bool>{text}, std::default_sentinel, {3, 2});
    CHECK(once->bytes == coded.size());
    CHECK(once->entropy_bits_per_pel == measure<g4>(small_page())->entropy_bits_per_pel);
    CHECK(measure<g4>(list, {3, 3}).error().row == 2);
}

TEST_CASE("A range of the wrong length is refused before anything is written") {
    const std::vector<std::uint8_t> coded = encode<g4>(small_page());
    const auto check = [&](auto bits, errc expected) {
        const status done = decode_into<g4>(coded, bits, {3, 2});
        CHECK((!done && done.error().code == expected));
        CHECK(std::ranges::count(bits, true) == 0);
    };
    check(std::vector<bool>(5), errc::buffer_too_small);
    check(std::vector<bool>(7), errc::invalid_argument);
    check(std::forward_list<bool>(5), errc::buffer_too_small);
    check(std::forward_list<bool>(16), errc::invalid_argument);
}

TEST_CASE("A range that can be written only once shows its length as it goes") {
    std::array<bool, 7> store{};
    const auto decode_into_first = [&](int length) {
        std::istringstream places{std::string{"0 1 2 3 4 5 6"}.substr(0, 2UL * unsigned(length))};
        auto bits = std::views::istream<std::size_t>(places) |
                    std::views::transform([&](std::size_t i) -> bool& { return store.at(i); });
        return decode_into<g4>(encode<g4>(small_page()), bits, {3, 2});
    };
    REQUIRE_OK(decode_into_first(6));
    CHECK(store == std::array{true, true, false, false, false, true, false});
    CHECK(decode_into_first(5).error().code == errc::buffer_too_small);
    CHECK_FALSE(decode_into_first(7));
}

TEST_CASE("The size is checked before a range or an iterator is used") {
    std::vector<bool> flags;
    const auto out = std::back_inserter(flags);
    const std::vector<std::uint8_t> coded = encode<g4>(small_page());
    CHECK(decode_into<g4>({}, flags, {0, 5}));
    CHECK_FALSE(decode_into<g4>(coded, flags, {3, 0}));
    CHECK(decode_into<g4>(coded, flags, {-3, 2}).error().code == errc::limit_exceeded);
    CHECK(decode_to<run_lengths<elias_gamma>>(coded, {1 << 20, 1 << 20}, out).error().code ==
          errc::limit_exceeded);
    CHECK(decode_to<g4>(coded, {3, 2}, out, {.max_width = 2}).error().code == errc::limit_exceeded);
    CHECK(flags.empty());
}

TEST_CASE("Row by row, damaged fax data gives the pels and errors of the whole page") {
    const fax coder{.format =
                        GENERATE(fax_format{.k = -1}, fax_format{.k = 0, .end_of_block = false},
                                 fax_format{.k = 2, .end_of_line = true, .black_is_1 = false},
                                 fax_format{.k = -1,
                                            .end_of_block = false,
                                            .alignment = fax_alignment::two_bytes,
                                            .order = bit_order::lsb_first}),
                    .recovery = GENERATE(fax_recovery::strict, fax_recovery::repeat_row)};
    seeded_random random{3};
    for (int trial = 0; trial < 300; ++trial) {
        std::vector<std::uint8_t> coded = encode(strokes({45, 8}, random.next()), coder);
        if (trial % 3 == 1) {
            coded[random.below(coded.size())] ^= static_cast<std::uint8_t>(1U << random.below(8));
        } else if (trial % 3 == 2) {
            coded.resize(random.below(coded.size()));
        }
        bilevel_image page{{45, 7 + random.below(4)}};
        const status whole = decode_into(coded, page, coder);
        std::vector<bool> flags;
        const status by_rows = decode_to(coded, page.size(), std::back_inserter(flags), coder);
        REQUIRE(by_rows.has_value() == whole.has_value());
        REQUIRE(std::string{by_rows.error().message} == whole.error().message);
        REQUIRE(by_rows.error().row == whole.error().row);
        REQUIRE(by_rows.error().bit_offset == whole.error().bit_offset);
        REQUIRE(flags.size() >= 45 * (whole ? page.height() : whole.error().row));
        REQUIRE(std::ranges::equal(flags, bits_of(page) | std::views::take(flags.size())));
    }
}

/// It inherits the row functions of `Base`, which know nothing of its mark.
template <class Base>
struct marked : Base {
    void encode(bilevel_view page, bit_writer& out) const {
        out.put(0xA5, 8);
        Base::encode(page, out);
    }
    status decode(bit_reader& in, mutable_bilevel_view page) const {
        in.skip(8);
        return Base::decode(in, page);
    }
};

TEMPLATE_TEST_CASE("A coder that changes what it inherits is not bypassed", "",
                   pipeline<marked<mmr>>, marked<g4>) {
    const std::vector<std::uint8_t> coded = encode<TestType>(small_page());
    CHECK(*encode<TestType>(flags_of(small_page()), {3, 2}) == coded);
    std::vector<bool> flags(6);
    REQUIRE_OK(decode_into<TestType>(coded, flags, {3, 2}));
    CHECK(flags == flags_of(small_page()));
}

} // namespace decode_range_test
