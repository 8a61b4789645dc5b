#include "support/catch.hpp"
#include "support/fax_pieces.hpp"
#include "support/fax_text.hpp"
#include "support/pictures.hpp"

#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <array>

// The fast path needs 16 bytes of input, so a decoder that is fed single bytes never takes it.
namespace fast_path_test {

using namespace pelpipe;
using namespace pelpipe::support;

fax_transcript in_pieces_of(std::size_t size, const std::string& digits, std::size_t width,
                            const fax_options& options) {
    return decode_in_pieces(from_binary(digits), width, options, [=] { return size; });
}

TEST_CASE("Every row of seven pels decodes below every other") {
    bilevel_image page{{7, 2 * 128 * 128}};
    for (std::size_t pair = 0; pair < page.height() / 2; ++pair) {
        page.row(2 * pair)[0] = static_cast<std::uint8_t>(pair / 128 * 2);
        page.row((2 * pair) + 1)[0] = static_cast<std::uint8_t>(pair % 128 * 2);
    }
    std::string one;
    std::string two;
    for (std::size_t y = 0; y < page.height(); ++y) {
        one += plain_1d(page, y);
        two += plain_2d(page, y);
    }
    CHECK(*decode<pipeline<mh>>(from_binary(one), page.size()) == page);
    CHECK(*decode<g4>(from_binary(two), page.size()) == page);
}

TEST_CASE("Modes that no encoder would choose mean the same to the fast path") {
    const std::array<std::string, 12> modes{"1",       "1",       "1",      "010",
                                            "011",     "010",     "000010", "000011",
                                            "0000010", "0000011", "0001",   "011"};
    seeded_random random{3};
    std::size_t whole_rows = 0;
    for (int trial = 0; trial < 400; ++trial) {
        const std::size_t width = 8 + random.below(60);
        std::string digits;
        for (int row = 0; row < 8; ++row) {
            digits += eol + "1" +
                      plain_1d(noise({width, 1}, trial % 2 == 0 ? 0.15 : 0.5, random.next()), 0);
            digits += eol + "0";
            for (std::size_t count = random.below(width / 2); count != 0; --count) {
                digits += random.chance(0.1)
                              ? "001" + white(random.below(4)) + black(random.below(4))
                              : modes[random.below(modes.size())];
            }
        }
        CAPTURE(width, digits);
        fax_options options{mr<2>::format, fax_recovery::white_row};
        const fax_transcript careful = in_pieces_of(1, digits, width, options);
        for (const kernels set : all_kernels) {
            options.kernels = set;
            REQUIRE(in_pieces_of(digits.size(), digits, width, options) == careful);
        }
        whole_rows += careful.facts[0] - careful.facts[3];
    }
    // Most of the made-up rows get to an end, so that their pels are compared.
    CHECK(whole_rows > 400 * 8 + 400);
}

TEST_CASE("Dithers and print mean the same to the fast path, whole or with a bit changed") {
    // The first has stretches of short horizontal modes, and vertical ones that are out of step.
    const bilevel_image page = GENERATE(ordered_dither(scene({150, 12}, 1)), strokes({700, 12}, 2),
                                        noise({90, 12}, 0.3, 3));
    std::string whole;
    for (std::size_t y = 0; y < page.height(); ++y) {
        whole += plain_2d(page, y);
    }
    std::erase(whole, ' ');
    CHECK(*decode<g4>(from_binary(whole), page.size()) == page);
    seeded_random random{4};
    for (int trial = 0; trial < 50; ++trial) {
        std::string digits = whole;
        const std::size_t place = random.below(digits.size());
        digits[place] = digits[place] == '0' ? '1' : '0';
        CAPTURE(page.width(), place);
        fax_options options{mmr::format, fax_recovery::white_row};
        const fax_transcript careful = in_pieces_of(1, digits, page.width(), options);
        for (const kernels set : all_kernels) {
            options.kernels = set;
            REQUIRE(in_pieces_of(digits.size(), digits, page.width(), options) == careful);
            REQUIRE(in_pieces_of(16 + random.below(20), digits, page.width(), options) == careful);
        }
    }
}

TEST_CASE("Uncompressed mode cannot begin inside a run, wherever the fast path stops") {
    const std::string make_up_64 = "11011 ";
    const std::string digits =
        make_up_64 + "000000001111 0000001 0" + white(36) + std::string(200, '0');
    for (const std::size_t piece : {1U, 100U}) {
        const fax_transcript said = in_pieces_of(piece, digits, 100, {mh::format});
        CHECK(said.rows.empty());
    }
    CHECK(decode<pipeline<mh>>(from_binary(digits), {100, 1}).error().code == errc::invalid_code);
    CHECK(decode<pipeline<mh>>(from_binary(digits), {100, 1}).error().bit_offset == 5);
}

} // namespace fast_path_test
