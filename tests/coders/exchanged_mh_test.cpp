#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/exchanged_mh.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/pipeline/measure.hpp>

namespace exchanged_mh_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("Exchange gives the commonest run the shortest code word") {
    // Ten white runs of 1, whose own word is 000111, and ten black runs of 2.
    const bilevel_image page = drawn({".##.##.##.##.##.##.##.##.##.##"});
    std::string expected = "1 000010 000001 0  0";
    for (int i = 0; i < 10; ++i) {
        expected += " 0111 11";
    }
    CHECK(encode<exchanged_mh>(page) == from_binary(expected));
}

TEST_CASE("Exchange is exact, and never costs more than two bits over the stock code") {
    std::vector<bilevel_image> pages = awkward_bilevel_pictures();
    pages.push_back(noise({9000, 40}, 0.0004, 1));
    pages.push_back(noise({9000, 40}, 0.9996, 2));
    for (const int width : {64, 2560, 2623, 2624, 5184}) {
        pages.emplace_back(extent{width, 9});
    }
    for (const bilevel_image& page : pages) {
        CAPTURE(page.width(), page.height());
        const auto measured = measure<exchanged_mh>(page);
        REQUIRE_OK(measured);
        CHECK(measured->bytes <= encode<mh>(page).size() + 1);
    }
}

TEST_CASE("The exchanged code names what is wrong with a stream") {
    const auto fault = [](std::string_view bits) {
        return decode<exchanged_mh>(from_binary(bits), {4, 2}).error();
    };
    CHECK(fault("00 1011 1100").code == errc::bad_row_length);
    CHECK(fault("00 1011 1100").row == 1);
    CHECK(fault("00 0111 0000110111 0111").code == errc::invalid_code);
    CHECK(fault("00 0000000000000000").code == errc::invalid_code);
    CHECK(fault("00 1011").code == errc::truncated);
    CHECK(fault(std::string(1000, '1')).code == errc::bad_table);
}

} // namespace exchanged_mh_test
