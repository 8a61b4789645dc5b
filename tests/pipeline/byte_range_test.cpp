#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/iterator_sink.hpp>
#include <pelpipe/bits/picture_bits.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>
#include <pelpipe/pipeline/iterator_pairs.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>
#include <deque>
#include <list>
#include <sstream>
#include <string>

namespace byte_range_test {

using namespace pelpipe;
using namespace pelpipe::support;
using octets = std::vector<std::uint8_t>;

template <class Coded>
concept decodable = requires(Coded coded) { decode<g4>(coded, extent{}); };
static_assert(decodable<std::string_view> && !decodable<std::vector<int>> &&
              !decodable<std::vector<bool>>);

// A program may pass these to std::async, which an overload would stop.
static_assert(std::is_pointer_v<decltype(&decode_fax)> &&
              std::is_pointer_v<decltype(&decode_fax_into)> &&
              std::is_member_function_pointer_v<decltype(&any_pipeline::decode)>);

template <class Container>
Container as(const octets& bytes) {
    Container copy;
    for (const std::uint8_t byte : bytes) {
        copy.push_back(static_cast<typename Container::value_type>(byte));
    }
    return copy;
}

/// `source(bytes)` gives those bytes as a range, afresh for each call.
template <class Source>
void check_decoders(Source source) {
    const bilevel_image page = noise({77, 40}, 0.3, 1);
    const extent size = page.size();
    const octets coded = encode<g4>(page);
    CHECK(*decode<g4>(source(coded), size) == page);
    CHECK(*decode(source(coded), size, g4{}) == page);
    CHECK(decode<g4>(source(coded), size, {.max_width = 8}).error().code == errc::limit_exceeded);
    CHECK(decode<g4>(source({}), size).error().code == errc::truncated);
    CHECK(decode_fax(gather_bytes(source(coded)), {77, 0}, {.format = mmr::format})->image == page);

    CHECK(*make_any_pipeline<g4>("g4").decode(gather_bytes(source(coded)), size) ==
          any_image{page});

    bilevel_image first{size};
    bilevel_image second{size};
    REQUIRE_OK(decode_into<g4>(source(coded), first));
    REQUIRE_OK(decode_fax_into(gather_bytes(source(coded)), second, {.format = mmr::format}));
    CHECK((first == page && second == page));

    std::vector<bool> flags(77UL * 40);
    std::vector<bool> appended;
    REQUIRE_OK(decode_into<g4>(source(coded), flags, size));
    REQUIRE_OK(decode_to<g4>(source(coded), size, std::back_inserter(appended)));
    CHECK((std::ranges::equal(flags, bits_of(page)) && appended == flags));
    CHECK(*decode_bits<g4>(source(*encode_bits<g4>(flags))) == flags);
}

TEST_CASE("Every decoder takes any range of bytes") {
    check_decoders(as<std::string>);
    check_decoders(as<std::deque<std::byte>>);
    std::istringstream file;
    check_decoders([&](const octets& bytes) {
        file.str(as<std::string>(bytes));
        return std::ranges::subrange{std::istreambuf_iterator<char>{file}, std::default_sentinel};
    });
}

TEST_CASE("A pair of iterators stands for coded data") {
    const bilevel_image page = strokes({30, 9}, 2);
    const std::string coded = as<std::string>(encode<g4>(page));
    std::istringstream file{coded};
    using reader = std::istreambuf_iterator<char>;
    CHECK(*decode<g4>(reader{file}, reader{}, {30, 9}) == page);

    bilevel_image image{page.size()};
    std::vector<bool> flags(270);
    std::vector<bool> appended;
    REQUIRE_OK(decode_into<g4>(coded.begin(), coded.end(), image));
    REQUIRE_OK(decode_into<g4>(coded.begin(), coded.end(), flags, {30, 9}));
    REQUIRE_OK(decode_to<g4>(coded.begin(), coded.end(), {30, 9}, std::back_inserter(appended)));
    CHECK((image == page && std::ranges::equal(flags, bits_of(page)) && appended == flags));
    const octets bare = *encode_bits<g4>(flags);
    CHECK(*decode_bits<g4>(bare.begin(), bare.end()) == flags);
}

TEST_CASE("A pair of iterators goes with a pipeline object, and with a strided view") {
    const bilevel_image page = strokes({30, 9}, 2);
    const octets coded = encode<g4>(page);
    CHECK(*decode(coded.begin(), coded.end(), {30, 9}, g4{}) == page);
    CHECK(*decode<g4>(coded.begin(), coded.end(), {30, 9}, g4{}) == page);
    std::vector<bool> flags;
    REQUIRE_OK(decode_to(coded.begin(), coded.end(), {30, 9}, std::back_inserter(flags), g4{}));
    CHECK(std::ranges::equal(flags, bits_of(page)));
    octets pels(270);
    const strided_view view{pels.data(), page.size(), 30, {pel_packing::bytes_0_1}};
    REQUIRE_OK(decode_into<g4>(coded.begin(), coded.end(), view));
    CHECK(std::ranges::equal(pels, bits_of(page)));
}

namespace program {
/// A program's own function of the same name, which argument-dependent lookup must not displace.
constexpr bool decode(const std::array<int, 2>& /*numbers*/, extent /*size*/) { return true; }
static_assert(decode(std::array{1, 2}, extent{}));
} // namespace program

/// No range, but it converts to a span.
struct blob {
    octets bytes;
    operator std::span<const std::uint8_t>() const { return bytes; }
};

TEST_CASE("Braces and conversions still make a span, and braces a view") {
    bilevel_image page = strokes({30, 9}, 3);
    const octets coded = encode<g4>({page.data(), page.size(), page.stride()});
    CHECK(*decode<g4>({coded.data(), coded.size()}, {30, 9}) == page);
    CHECK(*decode<g4>({coded.begin(), coded.end()}, {30, 9}, {}, {}) == page);
    CHECK(*decode<g4>(blob{coded}, {30, 9}) == page);
    CHECK(decode_into<g4>({coded}, {page.data(), page.size()}, {}));
    CHECK(encode<g4>({}).empty());
    CHECK(bits_of({coded.data(), 2}).size() == 16);

    std::vector<bool> flags(270);
    CHECK(decode_into<g4>({coded.data(), coded.size()}, flags, {30, 9}));
    CHECK(decode_to<g4>(blob{coded}, {30, 9}, flags.begin()));
    octets buffer(coded.size());
    CHECK(*encode_into<g4>(page, {buffer.data(), buffer.size()}) == coded.size());
    CHECK(*encode_into<g4>(flags, {30, 9}, {buffer.data(), buffer.size()}) == coded.size());
}

template <class Buffer>
void check_output() {
    const bilevel_image page = noise({200, 60}, 0.3, 4); // More than one block of the writer's.
    const auto expected = as<Buffer>(encode<g4>(page));
    Buffer buffer(expected.size(), {});
    CHECK(*encode_into<g4>(page, buffer) == expected.size());
    CHECK(buffer == expected);
    buffer.pop_back();
    CHECK(encode_into<g4>(page, buffer).error().code == errc::buffer_too_small);

    Buffer grown;
    iterator_sink sink{std::back_inserter(grown)};
    REQUIRE_OK(encode_to<g4>(page, sink));
    CHECK(grown == expected);
}

TEST_CASE("A stream goes to any range of bytes, and through any iterator of them") {
    check_output<std::string>();
    check_output<std::vector<std::byte>>();
    check_output<std::list<unsigned char>>();
    check_output<std::vector<signed char>>();

    const bilevel_image page = noise({20, 6}, 0.3, 5);
    std::ostringstream file;
    iterator_sink to_file{std::ostreambuf_iterator<char>{file}};
    std::vector<int> numbers;
    iterator_sink to_numbers{std::back_inserter(numbers)};
    CHECK((encode_to<g4>(page, to_file) && encode_to<g4>(page, to_numbers)));
    CHECK(file.str() == as<std::string>(encode<g4>(page)));
    CHECK(std::ranges::equal(numbers, encode<g4>(page)));

    std::ostringstream text;
    iterator_sink to_text{std::ostream_iterator<char>{text}};
    REQUIRE_OK(encode_to<g4>(page, to_text));
    CHECK(text.str() == file.str());
}

} // namespace byte_range_test
