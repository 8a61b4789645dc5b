#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/io/pnm.hpp>

#include <string>

namespace pnm_test {

using namespace pelpipe;
using namespace pelpipe::support;
using namespace std::string_literals;

result<pnm_picture> parse(const std::string& text, const limits& allowed = {}) {
    const std::vector<std::uint8_t> bytes(text.begin(), text.end());
    return read_pnm(bytes, allowed);
}

std::vector<int> grays(const std::string& text) {
    const auto picture = parse(text);
    REQUIRE_OK(picture);
    const auto pels = std::get<gray_image>(picture->image).pels();
    return {pels.begin(), pels.end()};
}

pnm_extras extras_of(const std::string& text) {
    const std::vector<std::uint8_t> bytes{text.begin(), text.end()};
    pnm_extras extras;
    REQUIRE_OK(read_pnm_with_extras(bytes, extras));
    return extras;
}

TEST_CASE("A PBM reads the same however it is spelled") {
    const any_image expected = drawn({"#.#", ".#."});
    for (const std::string& text :
         {"P1\n3 2\n1 0 1\n0 1 0\n"s, "P1 3 2 101010"s, "P1#a\n#b\r3#c\n\t2\n10#d\n1010"s,
          "\xEF\xBB\xBFP1\r\n3 2\r\n1 0 1\r\n0 1 0\r\n"s, "P4\n3 2\n\xA0\x40"s, "P4 3 2 \xBF\x5F"s,
          "P4\n3 2#comment\n\xA0\x40"s, "P4\r\n3 2\r\n\xA0\x40"s}) {
        CAPTURE(text);
        const auto picture = parse(text);
        REQUIRE_OK(picture);
        CHECK(picture->image == expected);
        CHECK(picture->bytes_read == text.size());
    }
}

TEST_CASE("PNM samples are scaled to 8 bits, with colour as luma and alpha over white") {
    CHECK(grays("P2 4 1 3 0 1 2 3") == std::vector{0, 85, 170, 255});
    CHECK(grays("P5 3 1 65535 \0\0\x80\x80\xFF\xFF"s) == std::vector{0, 128, 255});
    CHECK(grays("P3 3 1 255 255 0 0 0 255 0 0 0 255") == std::vector{76, 150, 29});
    CHECK(grays("P7\nWIDTH 3\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n"
                "\0\0\0\x80\x20\xFF"s) == std::vector{255, 127, 32});
    // Raw samples may look like white space or a comment.
    CHECK(grays("P5\n3 1\n255\n\n#\r") == std::vector{10, 35, 13});
    CHECK(grays("P5\r2 1\r255\r\n ") == std::vector{10, 32});
}

TEST_CASE("The PNM reader says what 8-bit gray has dropped") {
    CHECK_FALSE(parse("P3 1 1 255 7 7 7")->dropped.any());
    CHECK_FALSE(parse("P2 2 1 65535 257 65535")->dropped.any());
    CHECK_FALSE(parse("P2 3 1 100 1 50 99")->dropped.any());
    CHECK(parse("P3 1 1 255 0 0 1")->dropped.colour);
    CHECK(parse("P2 1 1 65535 65534")->dropped.depth);
    const std::string pam =
        "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\na";
    CHECK(extras_of(pam + "\xFE").transparency);
    CHECK_FALSE(extras_of(pam + "\xFF").transparency);
    CHECK(extras_of("P5 1 1 #\n255 a").comments);
    CHECK_FALSE(extras_of("P5 1 1 255 #").comments);
}

TEST_CASE("Only a PAM's tuple type makes a plane alpha") {
    const auto pam = [](const std::string& type, const std::string& pel) {
        return "P7\nWIDTH 2\nHEIGHT 1\nMAXVAL 255\nDEPTH " + std::to_string(pel.size()) +
               "\nTUPLTYPE " + type + "\nENDHDR\n" + pel + pel;
    };
    CHECK(grays(pam("GRAYSCALE", "a\0"s)) == std::vector{97, 97});
    CHECK(grays(pam("GRAYSCALE", "a\0\0"s)) == std::vector{97, 97});
    CHECK(grays(pam("", "a\0"s)) == std::vector{97, 97});
    CHECK(grays(pam("RGB", "aaa\0"s)) == std::vector{97, 97});
    CHECK(grays(pam("RGB_ALPHA", "aaa\0\xFF"s)) == std::vector{255, 255});
    CHECK(extras_of(pam("RGB_ALPHA", "aaa\0\xFF"s)).planes == 1);
    CHECK(parse(pam("CMYK", "aaaa")).error().code == errc::unsupported);
}

TEST_CASE("A malformed PNM is refused with its cause") {
    const std::vector<std::pair<std::string, errc>> cases{
        {"", errc::bad_header},
        {"P8 1 1 1", errc::bad_header},
        {"P1 0 1", errc::bad_header},
        {"P1 -1 1 0", errc::bad_header},
        {"P2 1 1 0 0", errc::bad_header},
        {"P2 1 1 65536 0", errc::bad_header},
        {"P5 1 1 255x0", errc::bad_header},
        {"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 1\nENDHDR\n00000", errc::unsupported},
        {"P1 2 1 0 2", errc::invalid_code},
        {"P2 1 1 9 10", errc::invalid_code},
        {"P2 2 1 9 1.5 2", errc::invalid_code},
        {"P5 1 1 9 A", errc::invalid_code},
        {"P2 2 1 9 1  ", errc::truncated},
        {"P4 9 2 abc", errc::truncated},
        {"P6 30000 30000 255 abc", errc::truncated},
        {"P4 1048577 1 ", errc::limit_exceeded},
        {"P5 99999999999999999999 99999999999999999999 255 ", errc::limit_exceeded}};
    for (const auto& [text, code] : cases) {
        CAPTURE(text);
        const auto picture = parse(text);
        REQUIRE_FALSE(picture);
        CHECK(picture.error().code == code);
    }
    CHECK(parse("P5 2 2 255 abcd", {.max_page_bytes = 4}));
    CHECK_FALSE(parse("P5 2 2 255 abcd", {.max_page_bytes = 3}));
}

TEST_CASE("PNM pages are written raw, with zeros for spare bits, and read back in turn") {
    const std::array<std::uint8_t, 4> rows{0xFF, 0xFF, 0x00, 0x7F};
    const gray_image gray{{2, 1}, 'x'};
    vector_sink sink;
    REQUIRE_OK(write_pnm(bilevel_view{rows.data(), {9, 2}}, sink));
    REQUIRE_OK(write_pnm(gray.view(), sink));
    CHECK(std::string(sink.bytes.begin(), sink.bytes.end()) ==
          "P4\n9 2\n\xFF\x80\0\0P5\n2 1\n255\nxx"s);
    const std::size_t second = read_pnm(sink.bytes)->bytes_read;
    CHECK(read_pnm(std::span{sink.bytes}.subspan(second))->image == any_image{gray});
}

TEST_CASE("write_pnm passes on the failure of its sink") {
    const std::array<std::uint8_t, 4> pels{1, 2, 3, 255};
    std::array<std::uint8_t, 15> buffer{};
    for (std::size_t room = 0; room <= buffer.size(); ++room) {
        CAPTURE(room);
        buffer_sink for_bits{std::span{buffer}.first(room)};
        CHECK(write_pnm(bilevel_view{pels.data(), {9, 2}}, for_bits).has_value() == (room >= 11));
        buffer_sink for_gray{std::span{buffer}.first(room)};
        CHECK(write_pnm(gray_view{pels.data(), {2, 2}}, for_gray).has_value() == (room == 15));
    }
}

} // namespace pnm_test
