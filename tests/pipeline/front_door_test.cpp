#include "support/catch.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/iterator_sink.hpp>
#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <list>
#include <sstream>

namespace front_door_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// A user's stage: each row becomes its difference from the one `lag` rows above.
struct row_difference {
    using input = bit_plane;
    using output = bit_plane;

    std::size_t lag = 1;

    void encode(bilevel_view page, bit_writer& out, const coder auto& next) const {
        out.put(lag, 8);
        bilevel_image difference{page};
        for (std::size_t y = lag; y < page.height(); ++y) {
            std::ranges::transform(difference.row(y), page.row(y - lag), difference.row(y).begin(),
                                   std::bit_xor<std::uint8_t>{});
        }
        next.encode(difference, out);
    }

    static status decode(bit_reader& in, mutable_bilevel_view page, const coder auto& next) {
        const std::size_t sent = in.get(8);
        const status done = next.decode(in, page);
        for (std::size_t y = sent; y < page.height(); ++y) {
            std::ranges::transform(page.row(y), page.row(y - sent), page.row(y).begin(),
                                   std::bit_xor<std::uint8_t>{});
        }
        return done;
    }
};

struct mine : pipeline<row_difference, mmr> {};

static_assert(std::is_empty_v<g4> && !g4::lossy && coder<mine> && fax_compatible<mine>);
static_assert(fax_compatible<pipeline<row_difference, g4>>);

TEST_CASE("The front door works on the caller's memory, at any stride") {
    const bilevel_image source = strokes({77, 20}, 1);
    const int stride = 13;
    std::vector<std::uint8_t> bytes(20 * stride, 0xA5);
    const extent size{77, 20};
    copy_pels(source, {bytes.data(), size, stride});
    const std::vector<std::uint8_t> coded = encode<g4>(bilevel_view{bytes.data(), size, stride});
    CHECK(coded == libtiff_encode(source));

    std::vector<std::uint8_t> out(20 * stride, 0xA5);
    REQUIRE_OK(decode_into<g4>(coded, mutable_bilevel_view{out.data(), size, stride}));
    CHECK(out == bytes);
}

TEST_CASE("A picture with no pels has an empty stream") {
    CHECK(encode<g4>(bilevel_image{{0, 5}}).empty());
    CHECK(decode<g4>({}, {5, 0})->size() == extent{5, 0});
    CHECK(decode<g4>({}, {1 << 21, 1}).error().code == errc::limit_exceeded);
}

TEST_CASE("Data with a size that has no pels is an error") {
    const std::vector<std::uint8_t> coded = encode<g4>(strokes({40, 9}, 1));
    for (const extent size : {extent{40, 0}, extent{0, 9}, extent{}}) {
        const auto picture = decode<g4>(coded, size);
        REQUIRE_FALSE(picture);
        CHECK(picture.error().code == errc::invalid_argument);
        CHECK_FALSE(decode_into<g4>(coded, mutable_bilevel_view{nullptr, size}));
    }
}

template <class Pipeline>
void check_ranges() {
    const bilevel_image page = strokes({131, 17}, 2);
    const std::vector<std::uint8_t> expected = encode<Pipeline>(page);
    const auto lazy = std::views::iota(std::size_t{0}, std::size_t{131} * 17) |
                      std::views::transform([&](std::size_t i) { return page(i % 131, i / 131); });
    CHECK(*encode<Pipeline>(lazy, page.size()) == expected);

    std::string digits = "101";
    std::stringstream text;
    std::vector<bool> flags;
    for (const bool bit : lazy) {
        flags.push_back(bit);
        digits += bit ? '1' : '0';
        text << bit << ' ';
    }
    CHECK(*encode<Pipeline>(flags, page.size()) == expected);
    CHECK(*encode<Pipeline>(std::views::istream<bool>(text), page.size()) == expected);
    std::vector<std::uint8_t> bytes = from_binary(digits);
    detail::reverse_bits_in_bytes(bytes);
    const packed_bits packed = bits_of(bytes, 3, digits.size() - 3, bit_order::lsb_first);
    CHECK(*encode<Pipeline>(packed, page.size()) == expected);
    CHECK(encode<Pipeline>(packed, {131, 18}).error().row == 17);
}

TEST_CASE("Every kind of bit range gives the bytes that packed rows give") {
    check_ranges<g3_1d>();
    check_ranges<g3_2d>();
    check_ranges<g4>();
    check_ranges<mine>();
}

TEST_CASE("Output goes to a fixed buffer, an iterator or a counter") {
    const bilevel_image page = noise({500, 40}, 0.3, 3);
    const std::vector<std::uint8_t> expected = encode<g4>(page);
    std::vector<std::uint8_t> exact(expected.size());
    CHECK(*encode_into<g4>(page, exact) == expected.size());
    CHECK(exact == expected);
    CHECK(encode_into<g4>(page, std::span{exact}.subspan(1)).error().code ==
          errc::buffer_too_small);

    std::list<std::uint8_t> list;
    iterator_sink to_list{std::back_inserter(list)};
    REQUIRE_OK(encode_to<g4>(page, to_list));
    CHECK(std::ranges::equal(list, expected));
    counting_sink counter;
    REQUIRE_OK(encode_to<g4>(page, counter));
    CHECK(counter.size() == expected.size());
}

static_assert(byte_sink<status (*)(std::span<const std::uint8_t>)>);
static_assert(!byte_sink<bool (*)(std::span<const std::uint8_t>)>);

TEST_CASE("A sink's failure is returned, and the sink is given no more") {
    const bilevel_image page = noise({500, 100}, 0.3, 3);
    int calls = 0;
    auto full_disk = [&](std::span<const std::uint8_t> /*block*/) -> status {
        return ++calls < 2 ? status{} : error{errc::limit_exceeded, "the disk is full"};
    };
    CHECK(encode_to<g4>(page, full_disk).error().code == errc::limit_exceeded);
    CHECK(calls == 2);

    std::array<std::uint8_t, 10> buffer{};
    buffer_sink small{buffer};
    CHECK(encode_to<g4>(page, small).error().code == errc::buffer_too_small);
    CHECK(small.size() == buffer.size());
    CHECK(encode_to<g4>(bits_of(page.bytes()), {500, 9}, small).error().code ==
          errc::buffer_too_small);
}

TEST_CASE("A stage's run-time value travels in the stream") {
    const bilevel_image page = strokes({90, 30}, 4);
    const std::vector<std::uint8_t> coded =
        encode(page, pipeline<row_difference, row_difference, mh>{{3}, {2}, {}});
    CHECK(coded[0] == 3);
    CHECK(coded[1] == 2);
    CHECK(*decode<pipeline<row_difference, pipeline<row_difference, mh>>>(coded, page.size()) ==
          page);
}

TEST_CASE("A fax page carries what the stages made, and their side data") {
    const auto carried = to_fax_page<mine>(drawn({"##.", ".##"}));
    CHECK(carried->page == drawn({"##.", "#.#"}));
    CHECK(carried->side_data == std::vector<std::uint8_t>{1});
    CHECK(*from_fax_page<mine>(*carried) == drawn({"##.", ".##"}));
    CHECK(from_fax_page<mine>({{4, 2}, carried->page, {1}}).error().code == errc::bad_header);
}

TEST_CASE("A fax page is made with the pipeline's run-time values, however it is nested") {
    struct two_back : pipeline<row_difference, mmr> {
        two_back() : pipeline{{2}, {}} {}
    };
    using nested = pipeline<row_difference, pipeline<two_back>>;
    STATIC_REQUIRE(std::same_as<detail::last_coder<nested>, mmr>);
    const bilevel_image page = strokes({50, 12}, 1);
    CHECK(to_fax_page<two_back>(page)->side_data == std::vector<std::uint8_t>{2});
    const nested chain{{3}, {}};
    const auto carried = to_fax_page(page, chain);
    REQUIRE_OK(carried);
    CHECK(carried->side_data == std::vector<std::uint8_t>{3, 2});
    const std::vector<std::uint8_t> whole = encode(page, chain);
    CHECK(std::ranges::equal(encode<g4>(carried->page), std::span{whole}.subspan(2)));
    CHECK(*from_fax_page(*carried, {}, chain) == page);
}

TEST_CASE("A struct that derives from a pipeline keeps an encode of its own") {
    struct marked : pipeline<mmr> {
        void encode(bilevel_view page, bit_writer& out) const {
            out.put(0xAB, 8);
            pipeline::encode(page, out);
        }
    };
    CHECK(encode<pipeline<row_difference, marked>>(strokes({50, 12}, 1)).at(1) == 0xAB);
}

TEST_CASE("measure gives size, entropy and quality, and catches a silent loss") {
    const bilevel_image page = drawn({".###", ".###", "...#", "...#"});
    const auto measured = measure<pipeline<mh>>(page);
    CHECK(measured->bytes == 4);
    CHECK(measured->bits_per_pel == Approx(2));
    CHECK(measured->entropy_bits_per_pel == Approx(0.5));
    CHECK(std::isinf(measured->psnr_db));

    struct forgetful {
        using input = bit_plane;
        static void encode(bilevel_view /*page*/, bit_writer& /*out*/) {}
        static status decode(bit_reader& /*in*/, mutable_bilevel_view /*page*/) { return {}; }
    };
    CHECK_FALSE(measure<forgetful>(page));
}

} // namespace front_door_test
