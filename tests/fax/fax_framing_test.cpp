#include "support/catch.hpp"
#include "support/fax_text.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace fax_framing_test {

using namespace pelpipe;
using namespace pelpipe::support;

const bilevel_image& sample() {
    static const bilevel_image page = strokes({300, 40}, 5);
    return page;
}

void check_reads(const std::vector<std::uint8_t>& coded, const fax_format& hints,
                 const bilevel_image& page = sample()) {
    for (const extent size : {page.size(), extent{page.width(), 0}}) {
        CAPTURE(size.height);
        const auto decoded = decode_fax(coded, size, {hints});
        REQUIRE_OK(decoded);
        CHECK(decoded->image == page);
    }
}

TEST_CASE("Any framing is read whatever the flags for EOLs, alignment and end of block say") {
    for (const fax_format& format : every_framing()) {
        const std::vector<std::uint8_t> coded = encode(sample(), fax{format});
        for (unsigned flags = 0; flags < 8 && format.alignment != fax_alignment::two_bytes;
             ++flags) {
            CAPTURE(flags, format.k, format.end_of_line, format.end_of_block, format.alignment,
                    format.padding, format.tag_without_eol);
            check_reads(coded, pdf_fax_parameters{.k = format.k,
                                                  .end_of_line = (flags & 1U) != 0,
                                                  .encoded_byte_align = (flags & 2U) != 0,
                                                  .end_of_block = (flags & 4U) != 0,
                                                  .black_is_1 = true}
                                   .format());
        }
    }
}

TEST_CASE("Any amount of fill may stand before an EOL") {
    std::string digits;
    for (std::size_t y = 0; y < sample().height(); ++y) {
        digits += std::string(y * y * y % 1013, '0') + eol + plain_1d(sample(), y);
    }
    check_reads(from_binary(digits), {});
    check_reads(from_binary(digits), {.end_of_line = true});
}

TEST_CASE("EOLs may follow the rows instead of leading them") {
    std::string digits;
    for (std::size_t y = 0; y < sample().height(); ++y) {
        digits += plain_1d(sample(), y) + eol;
    }
    check_reads(from_binary(digits), {.end_of_line = GENERATE(false, true)});
}

TEST_CASE("Where padding follows each row's EOL, RTC may have none") {
    const bool tagged = GENERATE(false, true);
    const std::string mark = tagged ? eol + "1" : eol;
    for (std::size_t height = 1; height <= 16; ++height) {
        const bilevel_image page{sample().view().rows(0, height)};
        std::string digits;
        for (std::size_t y = 0; y < height; ++y) {
            pad(digits += mark);
            digits += plain_1d(page, y);
        }
        for (int i = 0; i < 6; ++i) {
            digits += mark;
        }
        check_reads(from_binary(digits),
                    {.k = tagged ? 1 : 0,
                     .alignment = fax_alignment::byte,
                     .padding = fax_padding::after_tag},
                    page);
    }
}

TEST_CASE("Junk before the first EOL is passed over") {
    const int k = GENERATE(0, 4);
    const std::vector<std::uint8_t> page = encode(sample(), fax{{.k = k, .end_of_line = true}});
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        CAPTURE(k, seed);
        // Some of this junk holds what looks like an EOL.
        std::vector<std::uint8_t> coded = seeded_random{seed}.bytes(700);
        coded.insert(coded.end(), page.begin(), page.end());
        coded[0] = 0xFF;
        check_reads(coded, {.k = k, .end_of_line = seed % 2 == 0});
        // If it opens like a page, only the height tells that it is no damaged row.
        coded[0] = coded[1] = 0;
        const auto decoded = decode_fax(coded, sample().size(), {{.k = k}});
        REQUIRE_OK(decoded);
        CHECK(decoded->image == sample());
        CHECK(decoded->report.junk_bits == 8 * 700);
    }
}

TEST_CASE("Ones before the first EOL are no rows, although they spell rows of 1728 pels") {
    const int k = GENERATE(0, 4);
    const bit_order order = GENERATE(bit_order::msb_first, bit_order::lsb_first);
    const bilevel_image page = strokes({1728, 30}, 5);
    const auto sound = encode(page, fax{{.k = k, .end_of_line = true, .order = order}});
    // 144 bytes make one row.
    for (const std::size_t bytes : {1U, 143U, 144U, 145U, 288U, 300U, 144U * 30, 50'000U}) {
        CAPTURE(k, order, bytes);
        std::vector<std::uint8_t> coded(bytes, 0xFF);
        coded.insert(coded.end(), sound.begin(), sound.end());
        check_reads(coded, {.k = k, .end_of_line = true, .order = order}, page);
        check_reads(coded, {.k = k, .order = order}, page);
    }
}

TEST_CASE("Rows whose code words are all ones are rows, where no EOL leads the others") {
    bilevel_image page = strokes({72, 30}, 5);
    for (std::size_t x = 0; x < page.width(); ++x) {
        page.set(x, 0, x % 9 >= 7);
    }
    check_reads(encode(page, fax{{.k = 0}}), {}, page);
    check_reads(encode(page, fax{{.k = 0, .alignment = fax_alignment::byte}}), {}, page);
    std::string digits;
    for (std::size_t y = 0; y < page.height(); ++y) {
        digits += plain_1d(page, y) + eol;
    }
    const auto decoded = decode_fax(from_binary(digits), page.size(), {});
    REQUIRE_OK(decoded);
    CHECK(decoded->image == page);
}

TEST_CASE("Zeros may pad the last T.6 row before EOFB") {
    std::string digits;
    for (std::size_t y = 0; y < sample().height(); ++y) {
        digits += plain_2d(sample(), y);
    }
    for (const std::size_t zeros : {1U, 7U, 100U}) {
        check_reads(from_binary(digits + std::string(zeros, '0') + eol + eol + "1111"),
                    mmr::format);
    }
}

TEST_CASE("Without RTC or EOFB the last row is kept, whether zeros or ones pad it") {
    const char digit = GENERATE('0', '1');
    for (std::size_t height = 1; height <= 16; ++height) {
        CAPTURE(digit, height);
        // So many changes that seven V(0) codes cannot make another row.
        const bilevel_image page = noise({61, height}, 0.5, height);
        std::string bare;
        std::string framed;
        std::string two;
        for (std::size_t y = 0; y < height; ++y) {
            bare += plain_1d(page, y);
            framed += eol + plain_1d(page, y);
            two += plain_2d(page, y);
        }
        for (std::string* digits : {&bare, &framed, &two}) {
            pad(*digits, digit);
            check_reads(from_binary(*digits), {.k = digits == &two ? -1 : 0, .end_of_block = false},
                        page);
        }
    }
}

TEST_CASE("An early EOFB, EOL or RTC leaves the remaining rows white, and says so") {
    const std::string rows = "000010 1  1 1 ";
    const std::string rtc = eol + eol + eol + eol + eol + eol;
    const auto [k, digits] = GENERATE_COPY(
        table<int, std::string>({{-1, rows + eol + eol},
                                 {-1, rows + eol + "1111"},
                                 {-1, rows},
                                 {0, eol + "0111 11" + eol + "0111 11" + rtc + "0111 11"}}));
    const bilevel_image expected = drawn({"..##", "..##", "....", "...."});
    bilevel_image page = noise(expected.size(), 1, 0);
    const auto strict = decode_fax_into(from_binary(digits), page, {{.k = k}});
    REQUIRE_FALSE(strict);
    CHECK(strict.error().code == errc::truncated);
    CHECK(strict.error().row == 2);
    CHECK(page == expected);

    const auto lenient =
        decode_fax(from_binary(digits), page.size(), {{.k = k}, fax_recovery::repeat_row});
    REQUIRE_OK(lenient);
    CHECK(lenient->image == expected);
    CHECK(lenient->report.missing_rows == 2);
    CHECK(lenient->report.first_damage.row == 2);
}

TEST_CASE("A bare G3 stream shows its own width") {
    for (const fax_format& format : every_framing()) {
        if (format.end_of_line && format.k >= 0 && format.alignment != fax_alignment::two_bytes) {
            CAPTURE(format.k, format.alignment, format.padding);
            const auto decoded = decode_fax(encode(sample(), fax{format}), {}, {{.k = format.k}});
            REQUIRE_OK(decoded);
            CHECK(decoded->image == sample());
        }
    }
    CHECK(decode_fax(encode<g4>(sample()), {}, {mmr::format}).error().code ==
          errc::invalid_argument);
}

} // namespace fax_framing_test
