#include "support/catch.hpp"
#include "support/fax_text.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace fax_format_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("Every fax format reads back exactly what it wrote, within the published bound") {
    const std::vector<bilevel_image> pages{drawn({"#"}), drawn({".", ".", "#"}),
                                           noise({9, 30}, 0.5, 1), strokes({203, 35}, 2),
                                           noise({1900, 20}, 0.002, 3)};
    unsigned variant = 0;
    for (fax_format format : every_framing()) {
        for (const bilevel_image& page : pages) {
            ++variant;
            format.order = variant % 3 == 0 ? bit_order::lsb_first : bit_order::msb_first;
            format.black_is_1 = variant % 4 != 0;
            format.min_row_bits = variant % 7 == 0 ? 96 : 0;
            CAPTURE(variant, page.width(), format.k, format.end_of_line, format.end_of_block,
                    format.alignment, format.padding);
            const fax coder{format};
            CHECK(encode(page, coder).size() <= max_fax_size(page.size(), format));

            vector_sink sink;
            bit_writer out{sink};
            coder.encode(page, out);
            out.put(0x5A5, 11);
            REQUIRE_OK(out.finish());
            bit_reader in{sink.bytes};
            bilevel_image decoded = noise(page.size(), 0.5, 4);
            REQUIRE_OK(coder.decode(in, decoded));
            CHECK(decoded == page);
            CHECK(in.get(11) == 0x5A5);
        }
    }
}

TEST_CASE("No padding between tiny rows is taken for EOLs") {
    for (const fax_format& format : every_framing()) {
        for (const int width : {1, 2, 5, 13, 30}) {
            CAPTURE(width, format.k, format.end_of_line, format.alignment, format.padding);
            const bilevel_image page = noise({width, 400}, 0.4 / width, 1);
            const fax coder{format};
            for (const int height : {400, 1, 2, 3, 4, 5, 6, 7, 8, 9}) {
                const bilevel_image top{page.view().rows(0, static_cast<std::size_t>(height))};
                const auto decoded = decode(encode(top, coder), top.size(), {}, coder);
                REQUIRE_OK(decoded);
                CHECK(*decoded == top);
            }
        }
    }
}

TEST_CASE("The bound holds for the costliest rows of a few pels, found by trying all") {
    constexpr std::size_t width = 8;
    std::uint64_t most = 0;
    fax_line line{width};
    fax_line above{width};
    for (unsigned pels = 0; pels < 0x10000; ++pels) {
        const std::array rows{static_cast<std::uint8_t>(pels),
                              static_cast<std::uint8_t>(pels >> 8)};
        line.assign(std::span{rows}.first(1), width);
        above.assign(std::span{rows}.last(1), width);
        bit_writer one;
        bit_writer two;
        encode_line(line, one);
        encode_line(line, above, two);
        most = std::max({most, one.position(), two.position()});
    }
    constexpr std::uint64_t eol_tag_and_padding = 12 + 1 + 15;
    CHECK(most + eol_tag_and_padding <= 8 * (max_fax_size({width, 2}) - max_fax_size({width, 1})));
}

TEST_CASE("The presets frame their rows as T.4 and T.6 say") {
    const bilevel_image page = drawn({"..##", "..##"});
    const std::string row = white(2) + black(2);
    std::string rtc;
    std::string tagged_rtc;
    for (int i = 0; i < 6; ++i) {
        rtc += eol;
        tagged_rtc += eol + "1";
    }
    CHECK(encode<g3_1d>(page) == from_binary(eol + row + eol + row + rtc));
    CHECK(encode<g3_2d>(page) == from_binary(eol + "1" + row + eol + "0 1 1" + tagged_rtc));
    CHECK(encode<g4>(page) == from_binary("000010 1  1 1" + eol + eol));
    CHECK(encode<pipeline<mh>>(page) == from_binary(row + row));
}

TEST_CASE("Fill makes a row and its EOL as long as asked") {
    const fax coder{{.end_of_line = true, .end_of_block = false, .min_row_bits = 20}};
    CHECK(encode(drawn({"..", ".."}), coder) == from_binary(eol + "0111 0000" + eol + "0111"));
}

TEST_CASE("PDF's defaults are MH, 1728 columns, and 0 for black") {
    constexpr pdf_fax_parameters defaults;
    const auto page =
        decode_fax(from_binary(white(8) + black(1720)), defaults.size(), {defaults.format()});
    REQUIRE_OK(page);
    REQUIRE(page->image.size() == extent{1728, 1});
    CHECK(page->image.row(0)[0] == 0xFF);
    CHECK(page->image.row(0)[1] == 0);
}

TEST_CASE("TIFF's compression 32771 starts rows on even bytes, and other numbers are refused") {
    const fax coder{*tiff_fax_fields{.compression = 32771}.format()};
    CHECK(encode(drawn({"..", ".."}), coder) == std::vector<std::uint8_t>{0x70, 0, 0x70, 0});
    CHECK(tiff_fax_fields{.compression = 5}.format().error().code == errc::unsupported);
}

} // namespace fax_format_test
