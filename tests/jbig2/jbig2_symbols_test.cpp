#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/io/jbig2_group.hpp>
#include <pelpipe/presets/jbig2.hpp>

#include <algorithm>
#include <vector>

namespace jbig2_symbols_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;
using pictures = std::vector<bilevel_image>;

/// Codes a group, and checks that each page comes back from its own stream.
jbig2_group group_of(const pictures& pages) {
    const std::vector<bilevel_view> views(pages.begin(), pages.end());
    const result<jbig2_group> group = encode_jbig2_group(views);
    REQUIRE_OK(group);
    REQUIRE(group->pages.size() == pages.size());
    for (std::size_t i = 0; i < pages.size(); ++i) {
        const result<jbig2_page> coded = read_embedded_jbig2(group->pages[i], group->globals);
        REQUIRE_OK(coded);
        const result<bilevel_image> back = decode_jbig2(*coded);
        REQUIRE_OK(back);
        CHECK(*back == pages[i]);
    }
    return *group;
}

std::size_t total_size(const jbig2_group& group) {
    std::size_t total = group.globals.size();
    for (const bytes& page : group.pages) {
        total += page.size();
    }
    return total;
}

bytes embedded_generic(const bilevel_image& picture) {
    const bytes stream = encode<jbig2>(picture);
    const jbig2_page page{picture.size(), {{picture.size(), stream}}};
    return *write_jbig2({&page, 1}, {.organisation = jbig2_organisation::embedded});
}

template <class Pipeline>
std::size_t exact_size(const bilevel_image& picture) {
    const bytes stream = encode<Pipeline>(picture);
    bilevel_image back = noise(picture.size(), 0.5, 1);
    REQUIRE_OK(decode_into<Pipeline>(stream, back.mutable_view()));
    CHECK(back == picture);
    return stream.size();
}

TEST_CASE("Symbols never make a page larger than jbig2 does, but for the pipeline's first byte") {
    pictures pages = awkward_bilevel_pictures();
    pages.push_back(ordered_dither(scene({200, 150}, 1)));
    pages.push_back(noise({200, 150}, 0.2, 2));
    // From too few letters to pay for a dictionary, to just enough.
    for (std::size_t width = 20; width < 400; width += 20) {
        pages.push_back(scanned_print({width, 27}, width));
    }
    for (const bilevel_image& page : pages) {
        CAPTURE(page.width(), page.height());
        CHECK(exact_size<jbig2_symbols>(page) <= encode<jbig2>(page).size() + 1);
        const jbig2_group alone = group_of({page});
        CHECK(alone.globals.empty());
        CHECK(total_size(alone) <= embedded_generic(page).size());
    }
}

TEST_CASE("Symbols shrink worn print by a third, whose letters may be several words wide") {
    for (const std::size_t dots : {3U, 14U, 27U}) {
        CAPTURE(dots);
        const bilevel_image page =
            scanned_print({dots == 3 ? 500 : 70 * dots, dots == 3 ? 200 : 30 * dots}, 1, dots);
        CHECK(exact_size<jbig2_symbols>(page) < encode<jbig2>(page).size() * 2 / 3);
    }
}

TEST_CASE("An exact copy of a glyph costs only its place and its symbol's number") {
    constexpr std::size_t across = 30;
    const auto size_with = [](std::size_t lines) {
        seeded_random random{1};
        bilevel_image page{extent{24 * across, 24 * lines}};
        for (std::size_t i = 0; i < across * lines; ++i) {
            const bilevel_image letter = noise({18, 20}, 0.9, random.below(4));
            copy_pels(letter, {page.row(24 * (i / across)).data() + (3 * (i % across)),
                               letter.size(), page.stride()});
        }
        return exact_size<jbig2_symbols>(page);
    };
    // The steps are even, and one of four letters takes two bits.
    CHECK(8 * (size_with(20) - size_with(10)) < 3 * across * 10);
}

TEST_CASE("symbol_matching leaves the rest of a page to any coder") {
    bilevel_image page = scanned_print({400, 200}, 1);
    copy_pels(noise({400, 20}, 0.5, 2), page.mutable_view().rows(90, 20));
    CHECK(exact_size<pipeline<symbol_matching, mmr>>(page) <
          encode<pipeline<mmr>>(page).size() * 2 / 3);
}

/// Takes more for a higher page, and ends with a byte on a boundary of 13. It counts its runs.
struct aligning_coder {
    using input = bit_plane;
    static constexpr unsigned boundary = 13 * 8;
    int* runs;
    std::uint64_t weight;

    void encode(bilevel_view page, bit_writer& out) const {
        ++*runs;
        out.put_zeros(weight * page.height() * page.height());
        out.align(boundary);
        out.put(0xA5, 8);
    }
    static status decode(bit_reader& /*in*/, mutable_bilevel_view /*page*/) { return {}; }
};

TEST_CASE("symbol_matching runs the next link twice, aligned as it will be in the stream") {
    bilevel_image page = scanned_print({400, 200}, 1);
    copy_pels(noise({400, 20}, 0.5, 2), page.mutable_view().rows(90, 20));
    for (const std::uint64_t weight : {0U, 16U}) {
        int runs = 0;
        vector_sink sink;
        bit_writer out{sink};
        out.put(0, 9);
        symbol_matching{}.encode(page, out, aligning_coder{&runs, weight});
        REQUIRE_OK(out.finish());
        CHECK(runs == 2);
        CHECK(sink.bytes[2] == (weight == 0 ? 0 : 1));
        CHECK(sink.bytes.size() % 13 == 1);
        CHECK(sink.bytes.back() == 0xA5);
    }
}

TEST_CASE("Glyphs are taken apart into runs, and compared, as they are pel by pel") {
    using namespace detail::jb2;
    std::vector<glyph> glyphs;
    const bilevel_image small = scanned_print({300, 100}, 3);
    const bilevel_image wide = scanned_print({700, 200}, 4, 14);
    glyph_finder{small}.move_into(glyphs, 0);
    glyph_finder{wide}.move_into(glyphs, 1);
    int widest = 0;
    for (const glyph& next : glyphs) {
        const shape& pels = next.pels;
        widest = std::max(widest, pels.box().width());
        int covered = 0;
        int moved = 0;
        pels.each_run([&](detail::black_run run) {
            for (int x = run.left; x < run.right; ++x) {
                covered += pels.pels_at(x, run.y) >> 63 != 0 ? 1 : -1;
                moved += pels.pels_at(x, run.y + 1) >> 63 == 0 ? 2 : 0;
            }
        });
        CHECK(covered == pels.black_pels());
        CHECK(differing_pels(detail::portable_tag{}, {&pels, {0, 1}}, pels) == moved);
        CHECK(differing_pels(detail::avx2_tag{}, {&pels, {0, 1}}, pels) == moved);
    }
    CHECK(widest > 64);
}

TEST_CASE("A stream of symbols that is cut short or misplaces its remainder is refused") {
    const bilevel_image page = scanned_print({300, 90}, 1);
    bytes stream = encode<jbig2_symbols>(page);
    REQUIRE(stream[0] == 1);
    for (std::size_t length = 0; length < stream.size(); ++length) {
        CAPTURE(length);
        CHECK_FALSE(decode<jbig2_symbols>(std::span{stream}.first(length), page.size()));
    }
    const auto narrower = decode<jbig2_symbols>(stream, {8, 8});
    REQUIRE_FALSE(narrower);
    CHECK(narrower.error().code == errc::bad_header);
    stream[0] = 2;
    CHECK_FALSE(decode<jbig2_symbols>(stream, page.size()));
}

TEST_CASE("The pages of a group share their symbols, and one that needs none is generic") {
    const pictures pages{scanned_print({400, 150}, 1), noise({90, 70}, 0.5, 2),
                         bilevel_image{extent{1, 1}},  scanned_print({333, 180}, 3),
                         scanned_print({400, 150}, 4), scanned_print({400, 150}, 5)};
    const jbig2_group group = group_of(pages);
    REQUIRE_FALSE(group.globals.empty());
    std::size_t apart = 0;
    for (const bilevel_image& page : pages) {
        apart += total_size(group_of({page}));
    }
    CHECK(total_size(group) + group.globals.size() < apart);
    for (const std::size_t i : {1U, 2U}) {
        CHECK(group.pages[i].size() == embedded_generic(pages[i]).size());
        CHECK(read_embedded_jbig2(group.pages[i])->regions.size() == 1);
    }
    CHECK(group_of({pages[1], pages[2]}).globals.empty());
}

TEST_CASE("In a group, white print on black costs what black print on white does") {
    const bilevel_image page = scanned_print({403, 150}, 1);
    const bilevel_image negative = detail::jb2::inverse_of(page);
    const std::size_t size = total_size(group_of({negative}));
    CHECK(size == total_size(group_of({page})));
    CHECK(size < embedded_generic(negative).size());
    const jbig2_group both = group_of({page, negative});
    CHECK_FALSE(both.globals.empty());
    CHECK(both.pages[0].size() == both.pages[1].size());
}

TEST_CASE("Black print beside a large black area is not taken for a negative") {
    bilevel_image page = scanned_print({400, 400}, 1);
    fill_pels(page.mutable_view().rows(0, 240), true);
    CHECK(total_size(group_of({page})) < embedded_generic(page).size() * 3 / 4);
}

TEST_CASE("The guess at a far symbol's cost does not overflow on the largest glyphs") {
    using detail::jb2::guessed_cost;
    STATIC_REQUIRE(guessed_cost(30, 10, 1000) == 2000);
    STATIC_REQUIRE(guessed_cost(30'008, 8, 800'000) == 1 << 30);
}

TEST_CASE("The spare bits and the stride of a group's views do not matter") {
    const bilevel_image wide = scanned_print({400, 150}, 1);
    const bilevel_view part{wide.row(149).data(), {301, 150}, -wide.stride()};
    CHECK(encode_jbig2_group({&part, 1})->pages == group_of({bilevel_image{part}}).pages);
}

TEST_CASE("A file of groups numbers its pages and segments beyond one byte") {
    const pictures pair{scanned_print({400, 120}, 1), scanned_print({400, 120}, 2)};
    const pictures dots(130, noise({3, 2}, 0.5, 3));
    const bilevel_image lone = lettering({200, 80}, 4);
    const bilevel_view view = lone;
    const resolution fine{204, 196};
    const std::vector<jbig2_group> groups{group_of(pair), group_of(dots),
                                          *encode_jbig2_group({&view, 1}, {&fine, 1}),
                                          group_of(dots), group_of(pair)};
    const bytes file = *write_jbig2_groups(groups);
    const result<std::vector<jbig2_page>> pages = read_jbig2(file);
    REQUIRE_OK(pages);
    REQUIRE(pages->size() == 265);
    CHECK(*decode_jbig2((*pages)[1]) == pair[1]);
    CHECK(*decode_jbig2((*pages)[132]) == lone);
    CHECK((*pages)[132].resolution == fine);
    CHECK(*decode_jbig2((*pages)[263]) == pair[0]);
}

TEST_CASE("Groups that cannot be coded or written are refused") {
    const bilevel_image page = scanned_print({300, 90}, 1);
    const std::vector<bilevel_view> views{page, bilevel_view{}};
    const std::vector<resolution> one(1);
    CHECK(encode_jbig2_group(views).error().code == errc::invalid_argument);
    CHECK(encode_jbig2_group(std::vector<bilevel_view>{page, page}, one).error().code ==
          errc::invalid_argument);
    CHECK(encode_jbig2_group({})->pages.empty());
    CHECK(write_jbig2_groups({}).error().code == errc::invalid_argument);
    jbig2_group cut = group_of({page});
    cut.pages[0].pop_back();
    CHECK(write_jbig2_groups({&cut, 1}).error().code == errc::truncated);
    std::vector<jbig2_group> twice(2, group_of(pictures(4, page)));
    REQUIRE_OK(write_jbig2_groups(twice));
    twice[1].globals.clear();
    const result<bytes> without_globals = write_jbig2_groups(twice);
    REQUIRE_FALSE(without_globals);
    CHECK(without_globals.error().code == errc::invalid_argument);

    static_assert(fits_jbig2_group(16, 16 * extent{2480, 3508}.area()) &&
                  !fits_jbig2_group(17, 17));
    static_assert(fits_jbig2_group(1, 1'000'000'000) && !fits_jbig2_group(2, 1'000'000'000));
}

} // namespace jbig2_symbols_test
