#include "support/catch.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/lagged_mmr.hpp>
#include <pelpipe/pipeline/measure.hpp>

namespace lagged_mmr_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("With a lag of one line the stream is libtiff's T.6") {
    for (const bilevel_image& page : awkward_bilevel_pictures()) {
        CAPTURE(page.width(), page.height());
        const std::vector<std::uint8_t> coded = libtiff_encode(page);
        CHECK(encode<lagged_mmr<1>>(page) == coded);
        CHECK(*decode<lagged_mmr<1>>(coded, page.size()) == page);
    }
}

TEST_CASE("Each line is coded against the one four back, and the first four against white") {
    const bilevel_image page = drawn({"..##....", "........", "......##", "........", //
                                      "...#....", "........", "......##"});
    const auto coded = from_binary("001 0111 11 1, 1, 000010 1, 1, 011 1 1, 1, 1 1,"
                                   "000000000001 000000000001");
    CHECK(encode<lagged_mmr<4>>(page) == coded);
    CHECK(*decode<lagged_mmr<4>>(coded, page.size()) == page);
}

TEST_CASE("Four pictures with their lines dealt in turn cost what they cost apart") {
    bilevel_image dealt{extent{200, 120}};
    std::uint64_t apart = 0;
    for (std::size_t i = 0; i < 4; ++i) {
        const bilevel_image part = strokes({200, 30}, i);
        copy_pels(part, {dealt.row(i).data(), part.size(), 4 * dealt.stride()});
        bit_writer counter;
        lagged_mmr<1>{}.encode(part, counter);
        apart += counter.position();
    }
    bit_writer counter;
    lagged_mmr<4>{}.encode(dealt, counter);
    constexpr unsigned eofb_bits = 24;
    CHECK(counter.position() == apart - (3 * eofb_bits));
}

TEST_CASE("A lagged stream's faults name their row") {
    const auto no_code = decode<lagged_mmr<4>>(from_binary("1 1 0000000000000000 1111"), {8, 5});
    REQUIRE_FALSE(no_code);
    CHECK(no_code.error().code == errc::invalid_code);
    CHECK(no_code.error().row == 2);
    const auto unended = decode<lagged_mmr<4>>(from_binary("1 1 1 1111111111111"), {8, 3});
    REQUIRE_FALSE(unended);
    CHECK(std::string{unended.error().message} == "no EOFB follows the last row");
}

} // namespace lagged_mmr_test
