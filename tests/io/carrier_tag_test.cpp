#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/io/carrier_tag.hpp>

namespace carrier_tag_test {

using namespace pelpipe;
using namespace pelpipe::support;

carried_picture sample() { return {{3, 2}, drawn({"#.......", ".......#"}), {0x00, 0xAB}}; }

TEST_CASE("A carrier tag is the line that its description gives") {
    // The checksums are from zlib.
    const std::string text =
        "pelpipe/1 pipeline=mine width=3 height=2 side=00ab page=0d5dba22 crc=9885517f";
    CHECK(*write_carrier_tag("mine", sample()) == text);
    const auto tag = read_carrier_tag(text);
    REQUIRE_OK(tag);
    CHECK(tag->pipeline == "mine");
    CHECK(tag->size == sample().size);
    CHECK(tag->side_data == sample().side_data);
    CHECK(tag->matches(sample().page));
    CHECK_FALSE(tag->matches(drawn({"#.......", "........"})));
    CHECK(is_carrier_tag(text));
    CHECK_FALSE(is_carrier_tag("pelpipe/docs, page 3"));
}

TEST_CASE("A carrier tag that has been changed or cut is refused") {
    const std::string text = *write_carrier_tag("mine", sample());
    for (std::size_t i = 0; i < text.size(); ++i) {
        std::string changed = text;
        changed[i] = text[i] == '7' ? '8' : '7';
        CAPTURE(changed);
        CHECK_FALSE(read_carrier_tag(changed));
        CHECK_FALSE(read_carrier_tag(text.substr(0, i)));
    }
}

TEST_CASE("No carrier tag is written that would not read back") {
    for (const char* name : {"my pipe", "", "two\nlines"}) {
        CHECK_FALSE(write_carrier_tag(name, sample()));
    }
    CHECK_FALSE(write_carrier_tag("mine", {}));
}

} // namespace carrier_tag_test
