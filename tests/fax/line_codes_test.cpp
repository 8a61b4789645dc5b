#include "support/catch.hpp"
#include "support/fax_text.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace line_codes_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("Every run up to two longest make-up words has libtiff's code") {
    // Row y is y white pels and then black ones, so both colours take every length.
    bilevel_image page{{5300, 5301}};
    for (std::size_t y = 0; y < page.height(); ++y) {
        fill_bits(page.row(y), y, page.width() - y, true);
    }
    const tiff_fax_fields fields{.compression = 2};
    const std::vector<std::uint8_t> theirs = libtiff_encode(page, fields);
    const fax coder{*fields.format()};
    CHECK((encode(page, coder) == theirs));
    CHECK(*decode(theirs, page.size(), {}, coder) == page);
}

TEST_CASE("A single fax run has the length that fax_run_bits says, and reads back") {
    for (const bool is_black : {false, true}) {
        for (const std::size_t run :
             {0U, 1U, 63U, 64U, 1728U, 2560U, 2623U, 2624U, 5183U, 5184U, 99999U}) {
            std::string digits = is_black ? black(run) : white(run);
            std::erase(digits, ' ');
            CHECK(fax_run_bits(is_black, run) == digits.size());
            const std::vector<std::uint8_t> bytes = from_binary(digits);
            bit_reader in{bytes};
            CHECK(*get_fax_run(in, is_black, run) == run);
            CHECK(in.position() == digits.size());
        }
    }
}

TEST_CASE("A single fax run that is too long, unknown or cut short is an error") {
    const auto read = [](const std::string& digits) {
        const std::vector<std::uint8_t> bytes = from_binary(digits);
        bit_reader in{bytes};
        return get_fax_run(in, false, 100).error().code;
    };
    CHECK(read(white(101)) == errc::bad_row_length);
    CHECK(read(eol + eol) == errc::invalid_code);
    CHECK(read("11011") == errc::truncated);
}

void check_against_flow_chart(const bilevel_image& page) {
    std::string one;
    std::string two;
    for (std::size_t y = 0; y < page.height(); ++y) {
        one += plain_1d(page, y);
        two += plain_2d(page, y);
    }
    for (const kernels set : all_kernels) {
        CAPTURE(page.width(), page.height(), name_of(usable_kernels(set)));
        for (const int k : {0, -1}) {
            const fax coder{.format = {.k = k, .end_of_block = false}, .kernels = set};
            const std::vector<std::uint8_t> expected = from_binary(k == 0 ? one : two);
            CHECK((encode(page, coder) == expected));
            CHECK(*decode(expected, page.size(), {}, coder) == page);
        }
    }
}

TEST_CASE("Both line codes are those of T.4's flow chart, on every kernel") {
    std::vector<bilevel_image> pages = awkward_bilevel_pictures();
    pages.push_back(strokes({3000, 60}, 1));
    // Dense rows over sparse ones make long chains of passes, and the reverse horizontal modes.
    pages.push_back(noise({3000, 12}, 0.4, 2));
    for (std::size_t y = 1; y < 12; y += 2) {
        copy_pels(noise({3000, 1}, 0.001 * static_cast<double>(y * y), y),
                  pages.back().mutable_view().rows(y, 1));
    }
    for (const bilevel_image& page : pages) {
        check_against_flow_chart(page);
    }
}

/// Makes row `y` change colour `count` times, after runs of 1 to `longest` pels, from `x` on.
std::size_t add_changes(bilevel_image& page, std::size_t y, std::size_t x, std::size_t count,
                        std::size_t longest, seeded_random& random) {
    for (; count != 0 && x < page.width(); --count, x += 1 + random.below(longest)) {
        fill_bits(page.row(y), x, page.width() - x, !page(x, y));
    }
    return x;
}

TEST_CASE("Lines of any number of changing elements have the codes of T.4's flow chart") {
    // The kernels take 8, 16 or 64 elements at once, and a horizontal mode may lie across two lots.
    seeded_random random{4};
    for (const std::size_t longest : {2U, 5U, 12U}) {
        bilevel_image page{{100 * longest, 3 * 140}};
        for (std::size_t y = 0; y < page.height(); ++y) {
            const std::size_t count = y % 3 == 1 ? y / 3 : random.below(y % 3 == 0 ? 3 : 140);
            add_changes(page, y, random.below(3), count, longest, random);
        }
        check_against_flow_chart(page);
    }
}

TEST_CASE("Long runs and many passes among short codes have the codes of T.4's flow chart") {
    seeded_random random{5};
    bilevel_image page{{9000, 120}};
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width();) {
            x = add_changes(page, y, x, random.below(30), 6, random);
            x = add_changes(page, y, x, random.below(5), y % 4 == 0 ? 4000 : 200, random);
        }
    }
    check_against_flow_chart(page);
}

TEST_CASE("The line codes work alone on part of a line") {
    const bilevel_image page = strokes({700, 40}, 3);
    const auto [first, width] =
        GENERATE(table<std::size_t, std::size_t>({{0, 700}, {3, 1}, {61, 70}, {129, 571}}));
    bilevel_image part{{width, page.height()}};
    fax_line line{page.width()};
    fax_line above{page.width()};
    vector_sink sink;
    bit_writer out{sink};
    std::string expected;
    for (std::size_t y = 0; y < page.height(); ++y, std::swap(line, above)) {
        copy_bits(page.row(y), first, width, part.row(y), 0);
        line.assign_part(page.row(y), first, width);
        y % 5 == 0 ? encode_line(line, out) : encode_line(line, above, out);
        expected += y % 5 == 0 ? plain_1d(part, y) : plain_2d(part, y);
    }
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == from_binary(expected));

    bilevel_image target = page;
    bit_reader in{sink.bytes};
    for (std::size_t y = 0; y < page.height(); ++y, std::swap(line, above)) {
        fill_bits(target.row(y), first, width, y % 2 == 0);
        REQUIRE_OK(y % 5 == 0 ? decode_line(in, width, line) : decode_line(in, above, line));
        line.paint_part(target.row(y), first);
    }
    CHECK(target == page);
}

TEST_CASE("The line codes refuse lines that do not fit") {
    const std::vector<std::uint8_t> coded = encode<pipeline<mh>>(noise({1728, 1}, 0.5, 1));
    bit_reader in{coded};
    fax_line narrow{8};
    fax_line wide{1728};
    CHECK(decode_line(in, 1728, narrow).error().code == errc::buffer_too_small);
    CHECK(decode_line(in, wide, narrow).error().code == errc::buffer_too_small);
    CHECK(decode_line(in, wide, wide).error().code == errc::invalid_argument);
    fax_line absurd{~std::size_t{0}};
    CHECK(decode_line(in, 1728, absurd).error().code == errc::buffer_too_small);
    REQUIRE_OK(decode_line(in, 1728, wide));

    bit_writer out;
    encode_line(wide, narrow, out);
    CHECK(out.finish().error().code == errc::invalid_argument);
}

TEST_CASE("The entropy of the fax symbols is that of their counts") {
    // White runs 1, 1, 3, 3 and black runs 3, 3, 1, 1: one bit each.
    CHECK(fax_entropy(drawn({".###", ".###", "...#", "...#"}), mh::format) == Approx(8));
    // VL(3), V(0); V(0), V(0): a quarter and three quarters.
    CHECK(fax_entropy(drawn({".###", ".###"}), mmr::format) ==
          Approx(2 + (3 * std::log2(4.0 / 3))));
}

} // namespace line_codes_test
