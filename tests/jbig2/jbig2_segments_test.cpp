#include "segment_writer.hpp"

#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/pictures.hpp"

#include <pelpipe/io/jbig2_file.hpp>

namespace jbig2_segments_test {

using namespace pelpipe;
using namespace pelpipe::support;
using namespace pelpipe::segment_writer;

constexpr extent page_size{136, 40};

/// Figure 5.
offsets template_2(pel_offset adaptive = {2, -1}) {
    return {adaptive, {-1, 0},  {-2, 0}, {1, -1}, {0, -1},
            {-1, -1}, {-2, -1}, {1, -2}, {0, -2}, {-1, -2}};
}

/// Figure 12, with these adaptive pels.
const offsets moved{{-3, 0}, {2, 3}};
void refine(arithmetic_writer& code, const bilevel_image& pels, const bilevel_image& reference,
            pel_offset shift = {0, 0}) {
    code.bitmap(pels, {moved[0], {0, -1}, {1, -1}, {-1, 0}}, reference,
                {moved[1], {0, -1}, {1, -1}, {-1, 0}, {0, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}},
                shift);
}

result<bilevel_image> decoded(const bytes& file, const limits& allowed = {}) {
    const auto pages = read_jbig2(file);
    return pages ? decode_jbig2(pages->front(), allowed) : pages.error();
}

void check_file(const bytes& file, const bilevel_image& wanted) {
    const auto page = decoded(file);
    REQUIRE_OK(page);
    CHECK(*page == wanted);
    if (has_program("jbig2dec")) {
        const scratch_folder folder;
        write_file(folder / "in.jb2", file);
        const auto ran = folder.run("jbig2dec -t pbm -o out.pbm in.jb2 && cat out.pbm");
        INFO(ran.err);
        CHECK(ran.out.ends_with(std::string(wanted.bytes().begin(), wanted.bytes().end())));
    }
}

/// A dictionary of one new symbol, in template 2. It exports that and the `given` ones.
bytes dictionary(arithmetic_writer& code, const bilevel_image& pels, int flags = 0, int given = 0) {
    code.number("DH", high(pels));
    code.number("DW", wide(pels));
    code.bitmap(pels, template_2({-5, -2}));
    code.out_of_band("DW");
    code.number("EX", 0);
    code.number("EX", given + 1);
    return joined(
        {fields({{0x0800 | flags, 2}, {-5, 1}, {-2, 1}, {given + 1, 4}, {1, 4}}), code.finish()});
}

/// A text region with one instance, whose top left pel is at (3, 2).
bytes one_instance(unsigned id, unsigned id_bits) {
    arithmetic_writer code;
    code.number("DT", 0);
    code.number("DT", 2);
    code.number("FS", 3);
    code.symbol_id(id, id_bits);
    code.out_of_band("DS");
    return joined({fields({{0x10, 2}, {1, 4}}), code.finish()});
}

const bilevel_image glyph = noise({70, 9}, 0.4, 1);
const bilevel_image other = noise({67, 12}, 0.4, 2);

/// A page whose segment 1 is a dictionary of `glyph`, with its contexts retained.
struct glyph_page {
    bilevel_image wanted{page_size};
    page_file file{wanted};
    arithmetic_writer first;
    std::uint8_t symbols = file.add(0, dictionary(first, glyph, 0x200));
};

TEST_CASE("JBIG2 text is placed by each corner, across and down, plain and refined") {
    for (int layout = 0; layout < 8; ++layout) {
        CAPTURE(layout);
        const bool top = (layout & 1) != 0;
        const bool right = (layout & 2) != 0;
        const bool down = (layout & 4) != 0;
        glyph_page page;
        arithmetic_writer code;
        code.number("DT", 1);
        code.number("DT", 4);
        int s = -2;
        for (const bilevel_image* pels : {&glyph, &other}) {
            // Strips are 4 high, so T is 15. The gap of 5 is coded less the offset of -1.
            code.number(pels == &glyph ? "FS" : "DS", pels == &glyph ? s : 6);
            code.number("IT", 3);
            code.number("RI", pels == &other ? 1 : 0);
            if (down) {
                stamp(*pels, page.wanted, right ? 16 - wide(*pels) : 15, s);
            } else {
                stamp(*pels, page.wanted, s, top ? 15 : 16 - high(*pels));
            }
            s += (down ? high(*pels) : wide(*pels)) - 1 + 5;
        }
        code.number("RDW", -3);
        code.number("RDH", 3);
        code.number("RDX", 1);
        code.number("RDY", -2);
        refine(code, other, glyph, {-1, -1});
        code.out_of_band("DS");
        page.file.add_region(6,
                             joined({fields({{0x7C0A | (layout << 4), 2}}), offset_fields(moved),
                                     fields({{2, 4}}), code.finish()}),
                             {page.symbols});
        check_file(page.file.finish(), page.wanted);
    }
}

TEST_CASE("A JBIG2 dictionary refines the symbol of another") {
    glyph_page page;
    arithmetic_writer code;
    code.number("DH", high(other));
    code.number("DW", wide(other));
    code.number("AI", 1);
    code.symbol_id(0, 1);
    code.number("RDX", 2);
    code.number("RDY", -1);
    refine(code, other, glyph, {2, -1});
    code.out_of_band("DW");
    code.number("EX", 1);
    code.number("EX", 1);
    const std::uint8_t refined = page.file.add(
        0, joined({{8, 2, 2, 0xFF}, offset_fields(moved), fields({{1, 4}, {1, 4}}), code.finish()}),
        {page.symbols});
    page.file.add_region(7, one_instance(1, 1), {page.symbols, refined});
    stamp(other, page.wanted, 3, 2);
    check_file(page.file.finish(), page.wanted);
}

// jbig2dec 0.19 lacks what the next three tests use.
TEST_CASE("A JBIG2 dictionary goes on in the contexts that another retained") {
    glyph_page page;
    arithmetic_writer code;
    code.retain_bitmap_contexts_of(page.first);
    const std::uint8_t both = page.file.add(0, dictionary(code, other, 0x100, 1), {page.symbols});
    page.file.add_region(6, one_instance(1, 1), {both});
    stamp(other, page.wanted, 3, 2);
    CHECK(*decoded(page.file.finish()) == page.wanted);
}

TEST_CASE("An intermediate JBIG2 region is drawn only as its refinement") {
    glyph_page page;
    stamp(glyph, page.wanted, 3, 2);
    const bilevel_image better = strokes(page_size, 3);
    arithmetic_writer code;
    refine(code, better, page.wanted);
    const std::uint8_t rough = page.file.add_region(4, one_instance(0, 0), {page.symbols});
    page.file.add_region(42, joined({{0}, offset_fields(moved), code.finish()}), {rough});
    CHECK(*decoded(page.file.finish()) == better);
}

TEST_CASE("JBIG2's extended template has twelve adaptive pels") {
    const bilevel_image wanted = strokes(page_size, 4);
    offsets places;
    for (int i = 0; i < 12; ++i) {
        places.push_back({(3 * i) - 20, -i});
    }
    const bytes header = joined({{0x10}, offset_fields(places)});
    places.insert(places.end(), {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}});
    arithmetic_writer code;
    code.bitmap(wanted, places);
    page_file file{wanted};
    file.add_region(38, joined({header, code.finish()}));
    CHECK(*decoded(file.finish()) == wanted);
}

TEST_CASE("A JBIG2 refinement region refines the page") {
    const bilevel_image rough = strokes(page_size, 5);
    const bilevel_image better = strokes(page_size, 6);
    page_file file{rough};
    arithmetic_writer first;
    first.bitmap(rough, template_2());
    file.add_region(38, joined({{4, 2, 0xFF}, first.finish()}));
    arithmetic_writer second;
    refine(second, better, rough);
    file.add_region(43, joined({{0}, offset_fields(moved), second.finish()}), {}, 4);
    check_file(file.finish(), better);
}

TEST_CASE("A JBIG2 text region takes its first S from a custom table") {
    glyph_page page;
    // From -4 to 3 the prefix is 0, below that 10, and above it 11. jbig2dec needs a spare byte.
    const std::uint8_t codes = page.file.add(
        53, joined({fields({{0x12, 1}, {-4, 4}, {4, 4}}), from_binary("01 11 10 10"), {0}}));
    // Run code 1 alone has a code, and gives the one symbol a code of one bit.
    const bytes lengths = from_binary("0000 0001" + std::string(std::size_t{33} * 4, '0') + "0");
    // T is -1 + 2, and S is -5 - 2. Then come the symbol and the end of the strip.
    const bytes strip = from_binary("0 100 10" + std::string(30, '0') + "10 0 01");
    page.file.add_region(
        6, joined({fields({{0x11, 2}, {3, 2}, {1, 4}}), lengths, strip, {0, 0, 0, 0}}),
        {page.symbols, codes});
    stamp(glyph, page.wanted, -7, 1);
    check_file(page.file.finish(), page.wanted);
}

TEST_CASE("JBIG2 patterns, narrow and wide, are drawn on a slanted grid") {
    for (const int width : {5, 130}) {
        const std::array patterns{noise({width, 4}, 0.1, 7), noise({width, 4}, 0.3, 8)};
        bilevel_image both{{2 * width, 4}};
        stamp(patterns[0], both, 0, 0);
        stamp(patterns[1], both, width, 0);
        const bilevel_image values = noise({20, 6}, 0.5, 9);
        bilevel_image wanted{page_size};
        for (int m = 0; m < high(values); ++m) {
            for (int n = 0; n < wide(values); ++n) {
                stamp(patterns[black(values, n, m) ? 1 : 0], wanted,
                      (-300 + (m * 200) + (n * 1500)) >> 8, (900 + (m * 1500) - (n * 200)) >> 8);
            }
        }
        page_file file{wanted};
        arithmetic_writer first;
        first.bitmap(both, template_2({-width, 0}));
        const std::uint8_t tiles =
            file.add(16, joined({fields({{4, 1}, {width, 1}, {4, 1}, {1, 4}}), first.finish()}));
        arithmetic_writer second;
        second.bitmap(values, template_2());
        file.add_region(
            22,
            joined({fields({{4, 1}, {20, 4}, {6, 4}, {-300, 4}, {900, 4}, {1500, 2}, {200, 2}}),
                    second.finish()}),
            {tiles});
        // jbig2dec holds the first adaptive pel in a signed byte.
        if (width < 128) {
            check_file(file.finish(), wanted);
        } else {
            CHECK(*decoded(file.finish()) == wanted);
        }
    }
}

TEST_CASE("A few bytes of JBIG2 cannot ask for much memory or work") {
    glyph_page many_symbols;
    const std::uint8_t vast =
        many_symbols.file.add(0, fields({{0x0800, 2}, {0x02FF, 2}, {1, 4}, {0x7FFFFFF0, 4}}));
    many_symbols.file.add_region(6, one_instance(0, 0), {vast});
    CHECK(decoded(many_symbols.file.finish()).error().code == errc::limit_exceeded);

    glyph_page many_cells;
    const std::uint8_t tiles = many_cells.file.add(16, fields({{4, 1}, {1, 1}, {1, 1}, {0, 4}}));
    many_cells.file.add_region(22, fields({{4, 1}, {-1, 8}, {0, 8}, {0, 4}}), {tiles});
    CHECK(decoded(many_cells.file.finish()).error().code == errc::limit_exceeded);

    // The page fits in 1,000 bytes, but the retained contexts do not.
    glyph_page plain;
    plain.file.add_region(6, one_instance(0, 0), {plain.symbols});
    const bytes file = plain.file.finish();
    CHECK(decoded(file));
    CHECK(decoded(file, {.max_page_bytes = 1000}).error().code == errc::limit_exceeded);
}

TEST_CASE("A damaged JBIG2 page keeps the regions before the fault") {
    for (const auto& [references, cause] :
         {std::pair{bytes{}, "dictionaries lack"}, std::pair{bytes{9}, "missing"}}) {
        glyph_page page;
        page.file.add_region(6, one_instance(0, 0), {page.symbols});
        page.file.add_region(6, one_instance(0, 0), references, 4);
        stamp(glyph, page.wanted, 3, 2);
        const bytes file = page.file.finish();
        bilevel_image picture = noise(page_size, 0.5, 10);
        const status done = decode_jbig2_into(read_jbig2(file)->front(), picture);
        CHECK(std::string{done.error().message}.find(cause) != std::string::npos);
        CHECK(picture == page.wanted);
    }
}

} // namespace jbig2_segments_test
