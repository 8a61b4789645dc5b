#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/fax_text.hpp"
#include "support/pictures.hpp"

#include <pelpipe/io/tiff_fax_page.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>

namespace fax_damage_test {

using namespace pelpipe;
using namespace pelpipe::support;

decoded_fax recover(int k, const std::string& digits, extent size,
                    fax_recovery recovery = fax_recovery::repeat_row) {
    return *decode_fax(
        from_binary(digits), size,
        {.format = {.k = k, .end_of_line = k >= 0}, .recovery = recovery, .detect_framing = false});
}

const std::string good = white(2) + black(4) + white(2);
const std::string unreadable = "0000000011011 111";

TEST_CASE("A strict decoder names the cause, the row and the bit") {
    const auto fault = [](const std::string& second_row) {
        return decode<g3_1d>(from_binary(eol + good + eol + second_row), {8, 3}).error();
    };
    constexpr std::uint64_t start = 12 + 11 + 12;
    CHECK(fault(unreadable + eol).code == errc::invalid_code);
    CHECK(fault(unreadable + eol).bit_offset == start);
    CHECK(fault(white(9) + eol).code == errc::bad_row_length);
    CHECK(fault(white(7) + eol + good).code == errc::bad_row_length);
    CHECK(fault(white(7) + eol + good).bit_offset == start + 4);
    CHECK(fault(white(7)).code == errc::truncated);
    for (const std::string& row :
         {unreadable + eol, white(9) + eol, white(7), good + black(2) + eol + good}) {
        CHECK(fault(row).row == 1);
    }
    CHECK(decode<g4>(from_binary("0000010 11111111"), {2, 1}).error().code == errc::invalid_code);
}

TEST_CASE("Recovery clips a long row") {
    const decoded_fax page = recover(
        0, eol + white(6) + black(5) + white(3) + eol + good + black(2) + white(9) + eol + good,
        {8, 3});
    CHECK(page.image == drawn({"......##", "..####..", "..####.."}));
    CHECK(page.report.long_rows == 2);
    CHECK(page.report.bad_rows() == 2);
    CHECK(page.report.first_damage.row == 0);
}

TEST_CASE("Recovery clips a long T.6 row, and goes on") {
    const decoded_fax page = recover(-1, "001" + white(6) + black(5) + "1 1", {8, 2});
    CHECK(page.image == drawn({"......##", "......##"}));
    CHECK(page.report.long_rows == 1);
}

TEST_CASE("On a min-is-black TIFF page, all that recovery fills in is white") {
    const std::string digits =
        eol + white(1) + black(2) + eol + white(3) + eol + unreadable + eol + good;
    const tiff_fax_page page{
        {8, 5}, {8, 5}, {.end_of_line = true, .black_is_1 = false}, {from_binary(digits)}};
    const auto decoded =
        decode_tiff_fax(page, {.recovery = fax_recovery::white_row, .detect_framing = false});
    CHECK(decoded->image == drawn({"#.......", "###.....", "........", "##....##", "........"}));
    CHECK(decoded->report.bad_rows() == 4);

    const tiff_fax_page bad_start{
        {8, 2}, {8, 2}, page.format, {from_binary(eol + unreadable + eol + good)}};
    CHECK(
        decode_tiff_fax(bad_start, {.recovery = fax_recovery::repeat_row, .detect_framing = false})
            ->image == drawn({"........", "##....##"}));
}

TEST_CASE("Recovery ends a row at an early EOL") {
    const decoded_fax page = recover(0, eol + white(1) + black(2) + eol + good, {8, 2});
    CHECK(page.image == drawn({".##.....", "..####.."}));
    CHECK(page.report.short_rows == 1);
}

TEST_CASE("Recovery replaces an unreadable row by the one before, or by white") {
    const std::string digits = eol + good + eol + unreadable + eol + white(7) + black(1);
    const decoded_fax page = recover(0, digits, {8, 3});
    CHECK(page.image == drawn({"..####..", "..####..", ".......#"}));
    CHECK(page.report.replaced_rows == 1);
    CHECK(page.report.first_damage.row == 1);
    CHECK(page.report.first_damage.bit_offset == 35);
    CHECK(recover(0, digits, {8, 3}, fax_recovery::white_row).image ==
          drawn({"..####..", "........", ".......#"}));
}

TEST_CASE("Recovery takes up two-dimensional coding at the next one-dimensional row") {
    const std::string same = eol + "0 1 1 1";
    const decoded_fax page = recover(4,
                                     eol + "1" + good + eol + "0" + unreadable + same + eol + "1" +
                                         white(1) + black(1) + white(6) + same,
                                     {8, 5}, fax_recovery::white_row);
    CHECK(page.image == drawn({"..####..", "........", "........", ".#......", ".#......"}));
    CHECK(page.report.replaced_rows == 2);
}

TEST_CASE("An EOL with one wrong bit costs no row") {
    for (std::size_t bit = 0; bit < 11; ++bit) {
        std::string broken = eol;
        broken[bit] = '1';
        const decoded_fax page = recover(0, eol + good + broken + white(8) + eol + good, {8, 3});
        CHECK(page.image == drawn({"..####..", "........", "..####.."}));
        CHECK(page.report.broken_eols == 1);
        CHECK(page.report.bad_rows() == 0);
    }
}

TEST_CASE("T.6 keeps the rows before the damage") {
    const decoded_fax page = recover(-1, "000010 1  1 1 " + unreadable + "1111" + eol + eol, {4, 5},
                                     fax_recovery::white_row);
    CHECK(page.image == drawn({"..##", "..##", "....", "....", "...."}));
    CHECK(page.report.replaced_rows == 1);
    CHECK(page.report.missing_rows == 2);
}

/// The share of single flipped bits after which the page has its height and all wrong rows lie
/// within `reach` rows.
double share_contained(int k, std::size_t reach) {
    constexpr int trials = 150;
    int contained = 0;
    seeded_random random{1};
    const fax_options options{{.k = k, .end_of_line = true}, fax_recovery::repeat_row};
    for (const bilevel_image& whole : ccitt_pages()) {
        const bilevel_image page{whole.view().rows(600, 400)};
        const std::vector<std::uint8_t> coded = encode(page, fax{options.format});
        for (int trial = 0; trial < trials; ++trial) {
            std::vector<std::uint8_t> damaged = coded;
            damaged[random.below(coded.size())] ^= static_cast<std::uint8_t>(1U << random.below(8));
            const bilevel_image decoded = decode_fax(damaged, {page.width(), 0}, options)->image;
            std::vector<std::size_t> wrong;
            for (std::size_t y = 0; y < std::min(page.height(), decoded.height()); ++y) {
                if (std::memcmp(decoded.row(y).data(), page.row(y).data(), page.row(y).size()) !=
                    0) {
                    wrong.push_back(y);
                }
            }
            if (decoded.size() == page.size() &&
                (wrong.empty() || wrong.back() - wrong.front() < reach)) {
                ++contained;
            }
        }
    }
    return contained / (8.0 * trials);
}

TEST_CASE("One flipped bit spoils two rows, or K + 1, and shifts none") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    CHECK(share_contained(0, 2) >= 0.95);
    CHECK(share_contained(2, 3) >= 0.95);
    CHECK(share_contained(4, 5) >= 0.95);
}

} // namespace fax_damage_test
