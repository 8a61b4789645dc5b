#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/core/multichannel_image.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/stages/or_stored.hpp>
#include <pelpipe/stages/shorter_of.hpp>

#include <cstdint>
#include <vector>

namespace trial_stream_test {

using namespace pelpipe;

TEST_CASE("shorter_of keeps rows of a fax that are aligned to two bytes") {
    const fax rows{.format = {.k = -1, .alignment = fax_alignment::two_bytes}};
    const shorter_of<fax, fax> either{rows, rows};
    const bilevel_image page = support::strokes({90, 20}, 1);
    const auto back = decode(encode(page, either), page.size(), either);
    REQUIRE_OK(back);
    CHECK(*back == page);
}

/// Writes one byte, at the next multiple of three.
struct aligned_mark {
    using input = multichannel_plane;

    static void encode(const multichannel_view& /*picture*/, bit_writer& out) {
        out.align(24);
        out.put(0xA5, 8);
    }
    static status decode(bit_reader& /*in*/, const mutable_multichannel_view& /*picture*/) {
        return {};
    }
};

TEST_CASE("or_stored lets its coder align to the whole stream") {
    const multichannel_image picture{{4, 4}, {1, 255}};
    vector_sink sink;
    bit_writer out{sink};
    out.put(1, 1);
    or_stored<aligned_mark>{}.encode(picture.view(), out);
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == std::vector<std::uint8_t>{0x80, 0, 0, 0xA5});
}

} // namespace trial_stream_test
