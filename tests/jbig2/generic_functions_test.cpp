#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/jbig2/generic.hpp>

#include <array>
#include <cstdint>
#include <vector>

namespace generic_functions_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;

// T.88 annex H.1 codes one bitmap twice. These are the data of segments 4 and 11, from the flags
// on.
const bytes with_mmr{0x01, 0x26, 0xA0, 0x71, 0xCE, 0xA7, 0xFF, 0xFF, 0xFF,
                     0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
                     0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xF8, 0xF0};
const bytes with_template_0{0x08, 0x03, 0xFF, 0xFD, 0xFF, 0x02, 0xFE, 0xFE, 0xFE,
                            0x04, 0xEE, 0xED, 0x87, 0xFB, 0xCB, 0x2B, 0xFF, 0xAC};
constexpr extent size{54, 44};

/// That bitmap, figure H.6: a black frame two pels thick.
bilevel_image frame() {
    bilevel_image picture{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            picture.set(x, y, x < 2 || y < 2 || x + 2 >= size.width || y + 2 >= size.height);
        }
    }
    return picture;
}

TEST_CASE("decode_generic_region reads both generic regions of T.88's example") {
    for (const bytes& stream : {with_mmr, with_template_0}) {
        bit_reader in{stream};
        bilevel_image picture = noise(size, 0.5, 1);
        REQUIRE_OK(decode_generic_region(in, picture));
        CHECK(picture == frame());
        CHECK(in.remaining() == 0);
    }
}

TEST_CASE("encode_generic_region writes the arithmetic region of T.88's example") {
    constexpr std::array<pel_offset, 4> nominal{{{3, -1}, {-3, -1}, {2, -2}, {-2, -2}}};
    const bilevel_image picture = frame();
    vector_sink sink;
    bit_writer out{sink};
    encode_generic_region<generic_coding::template_0>(picture, out, true, nominal);
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == with_template_0);
}

TEST_CASE("decode_generic_region refuses a region that lacks its end marker") {
    const bytes cut(with_template_0.begin(), with_template_0.end() - 2);
    bit_reader in{cut};
    bilevel_image picture{size};
    const status done = decode_generic_region(in, picture);
    CHECK((!done && done.error().code == errc::truncated));
}

} // namespace generic_functions_test
