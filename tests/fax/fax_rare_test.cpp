#include "support/catch.hpp"
#include "support/fax_text.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace fax_rare_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Decodes with the fast loops out of reach, and again with enough input behind for them to run.
void check_rows(int k, const std::string& digits, const bilevel_image& expected) {
    for (const std::size_t spare : {0U, 400U}) {
        const auto decoded =
            decode_fax(from_binary(digits + std::string(spare, '0')), expected.size(), {{.k = k}});
        REQUIRE_OK(decoded);
        CHECK(decoded->image == expected);
    }
}

TEST_CASE("A row may have more runs than columns") {
    std::string empty_runs;
    for (int i = 0; i < 500; ++i) {
        empty_runs += black(0) + white(0);
    }
    check_rows(0, white(1) + empty_runs + black(2) + white(1), drawn({".##."}));
    check_rows(0, eol + white(4) + eol + white(4) + empty_runs + eol + white(0) + black(4),
               drawn({"....", "....", "####"}));
}

TEST_CASE("Horizontal mode may have empty runs") {
    check_rows(-1, "001" + white(2) + black(0) + "001" + white(1) + black(2) + "1  1 1 1",
               drawn({"...##...", "...##..."}));
    check_rows(-1, "001" + white(1) + black(1) + "001" + white(0) + black(2) + "1  1 1 1",
               drawn({".###....", ".###...."}));
}

TEST_CASE("A vertical mode may put a change exactly at a0") {
    // The second row's V(0) reaches 2, where VL(2) of b1 = 4 ends a black run of no pels.
    check_rows(-1, "001" + white(2) + black(2) + "1  1 000010 1", drawn({"..##....", "........"}));
}

TEST_CASE("Rows coded against empty runs, as libtiff reads them, are read too") {
    // The second row first passes the empty pair. By the standard that would pass 8 to 11, and
    // the row would then overflow.
    const std::string digits = "001" + white(0) + black(0) + "001" + white(8) + black(3) + "1" +
                               "0001 001" + white(3) + black(1) + "1 1 1" + eol + eol;
    const bilevel_image expected = drawn({"........###.", "...#....###."});
    CHECK(libtiff_decode(from_binary(digits), expected.size()) == expected);
    check_rows(-1, digits, expected);
    CHECK_FALSE(decode<g4>(from_binary(digits), expected.size()));
}

TEST_CASE("Kept empty runs never outgrow the line") {
    std::string digits;
    for (int row = 0; row < 3; ++row) {
        for (int i = 0; i < 300; ++i) {
            digits += "001" + white(0) + black(0);
        }
        digits += "001" + white(1) + black(3);
    }
    const auto decoded =
        decode_fax(from_binary(digits), {4, 3}, {.format = mmr::format, .keep_empty_runs = true});
    REQUIRE_OK(decoded);
    CHECK(decoded->image == drawn({".###", ".###", ".###"}));
}

TEST_CASE("Every kernel paints kept empty runs as nothing") {
    // Wide enough for vectors. Runs of 24 put an empty one between two of the last bytes.
    constexpr std::size_t width = 528;
    for (const std::size_t run : {1U, 2U, 8U, 24U, 44U}) {
        std::string digits;
        std::string pels;
        while (pels.size() < width) {
            const bool with_empty_runs = pels.size() % 32 == 0 || pels.size() + (2 * run) == width;
            digits += with_empty_runs ? white(0) + black(0) + white(run) + black(0) + white(0)
                                      : white(run);
            digits += black(run);
            pels += std::string(run, '.') + std::string(run, '#');
        }
        for (const kernels set : all_kernels) {
            CAPTURE(run, name_of(set));
            const auto decoded = decode_fax(from_binary(digits), {width, 1},
                                            {.format = {.k = 0},
                                             .detect_framing = false,
                                             .keep_empty_runs = true,
                                             .kernels = set});
            REQUIRE_OK(decoded);
            CHECK(decoded->image == drawn({pels}));
        }
    }
}

TEST_CASE("Uncompressed mode is read from both codes") {
    const std::string from_1d = "000000001111 ";
    const std::string from_2d = "0000001111 ";
    SECTION("every pattern of pels") {
        check_rows(0, from_1d + "1 01 001 0001 00001 000001 1 0000001 0",
                   drawn({"#.#..#...#....#.....#"}));
    }
    SECTION("every exit, to either colour") {
        for (std::size_t zeros = 0; zeros <= 4; ++zeros) {
            const std::string exit = std::string(6 + zeros, '0') + "1";
            const std::string pels = "...#" + std::string(zeros, '.');
            check_rows(0, white(2) + from_1d + "01" + exit + "1" + black(2) + white(1),
                       drawn({pels + "##."}));
            check_rows(0, white(2) + from_1d + "01" + exit + "0" + white(2) + black(1),
                       drawn({pels + "..#"}));
        }
    }
    SECTION("the modes go on from where it leaves off") {
        check_rows(-1,
                   "001" + white(6) + black(3) + "1" + from_2d + "01 01 0000001 0  1 1 1" +
                       from_2d + "1 1 0000001 1 1 1 1 1 1",
                   drawn({"......###...", ".#.#..###...", "####..###..."}));
    }
    SECTION("other extensions are refused") {
        const auto decoded = decode<g4>(from_binary("0000001000 11111111"), {8, 1});
        CHECK(decoded.error().code == errc::invalid_code);
    }
}

TEST_CASE("Sides may be longer than 65,535") {
    for (const extent size : {extent{1 << 20, 3}, extent{9, 70000}}) {
        const bilevel_image page = noise(size, 0.001, 1);
        const std::vector<std::uint8_t> coded = encode<g4>(page);
        CHECK((coded == libtiff_encode(page)));
        CHECK(decode_fax(coded, {size.width, 0}, {mmr::format})->image == page);
    }
}

TEST_CASE("A page of 35000 by 35000 pels streams through in rows") {
    constexpr std::size_t side = 35000;
    std::vector<std::uint8_t> row(packed_size(side));
    const auto draw = [&](std::size_t y) {
        std::ranges::fill(row, 0);
        fill_bits(row, y / 2, side - y, true);
    };
    vector_sink sink;
    bit_writer out{sink};
    fax_encoder encoder{side, {mmr::format}, out};
    for (std::size_t y = 0; y < side; y += 1) {
        draw(y - (y % 50));
        encoder.put_row(row);
    }
    encoder.finish();
    REQUIRE_OK(out.finish());
    const auto page = decode<g4>(sink.bytes, {side, side});
    REQUIRE_OK(page);
    for (std::size_t y = 0; y < side; y += 350) {
        draw(y);
        REQUIRE(std::ranges::equal(page->row(y + 49), row));
    }
}

TEST_CASE("Sizes beyond the limits are refused before allocating") {
    const std::vector<std::uint8_t> white_rows(2000, 0xFF);
    const auto code = [&](extent size, limits allowed = {}) {
        return decode_fax(white_rows, size, {.format = mmr::format, .limits = allowed})
            .error()
            .code;
    };
    CHECK(code({(1 << 20) + 1, 1}) == errc::limit_exceeded);
    CHECK(code({1 << 20, 8193}) == errc::limit_exceeded);
    CHECK(code({1 << 20, 0}) == errc::limit_exceeded);
    CHECK(code({-1, -1}) == errc::limit_exceeded);
    CHECK(code({8, 0}, {.max_page_bytes = 15999}) == errc::limit_exceeded);
    CHECK(decode_fax(white_rows, {8, 0},
                     {.format = mmr::format, .limits = {.max_page_bytes = 16000}}));
    CHECK(decode_fax(white_rows, {1 << 21, 2},
                     {.format = mmr::format, .limits = {.max_width = 1 << 21}}));
}

} // namespace fax_rare_test
