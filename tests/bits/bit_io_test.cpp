#include "support/catch.hpp"
#include "support/fax_text.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/sinks.hpp>

namespace bit_io_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("Words of any length are written first bit first, and read back") {
    seeded_random random{1};
    vector_sink sink;
    bit_writer out{sink};
    std::string digits;
    std::vector<std::pair<word, unsigned>> written;
    for (int i = 0; i < 3000; ++i) {
        const auto length = static_cast<unsigned>(random.below(57));
        const word bits = random.next() & ((word{1} << length) - 1);
        out.put(bits, length);
        written.emplace_back(bits, length);
        for (unsigned bit = length; bit-- != 0;) {
            digits += ((bits >> bit) & 1U) != 0 ? '1' : '0';
        }
    }
    CHECK(out.position() == digits.size());
    REQUIRE_OK(out.finish());
    REQUIRE((sink.bytes == from_binary(digits)));

    const bit_order order = GENERATE(bit_order::msb_first, bit_order::lsb_first);
    if (order == bit_order::lsb_first) {
        detail::reverse_bits_in_bytes(sink.bytes);
    }
    bit_reader in{sink.bytes, order};
    for (const auto& [bits, length] : written) {
        const word high = in.get(length / 2);
        REQUIRE(((high << (length - (length / 2))) | in.get(length - (length / 2))) == bits);
    }
    CHECK(in.position() == digits.size());
}

TEST_CASE("Past the end a reader gives zeros, and reports truncation") {
    const std::array<std::uint8_t, 1> bytes{0xFF};
    bit_reader in{bytes};
    CHECK(in.get(8) == 0xFF);
    CHECK_FALSE(in.overrun());
    CHECK(in.fault(errc::bad_table, "table").code == errc::bad_table);
    CHECK(in.get(32) == 0);
    CHECK(in.overrun());
    CHECK(in.fault(errc::bad_table, "table").code == errc::truncated);
}

TEST_CASE("Discarding any number of bits equals reading them") {
    const std::vector<std::uint8_t> bytes = seeded_random{2}.bytes(40);
    for (unsigned count = 0; count < 340; ++count) {
        bit_reader slow{bytes};
        static_cast<void>(slow.get(3));
        bit_reader fast{slow};
        fast.skip(count);
        for (unsigned i = 0; i < count; ++i) {
            static_cast<void>(slow.get(1));
        }
        REQUIRE(fast.overrun() == slow.overrun());
        REQUIRE(fast.rest().size() == (count < 317 ? (317 - count) / 8 : 0));
        REQUIRE(fast.get(20) == slow.get(20));
    }
}

TEST_CASE("Bytes can be written at any bit") {
    const std::vector<std::uint8_t> bytes = seeded_random{3}.bytes(23);
    vector_sink sink;
    bit_writer out{sink};
    out.put(1, 3);
    out.put_bytes(bytes);
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == from_binary("001" + to_binary(bytes, 8 * bytes.size())));
}

} // namespace bit_io_test
