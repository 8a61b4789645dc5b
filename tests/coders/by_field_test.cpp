#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/by_field.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/symbol_runs.hpp>

namespace by_field_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Code>
std::vector<std::uint8_t> coded(const gray_image& symbols) {
    vector_sink sink;
    bit_writer out{sink};
    symbol_runs<runs_up_to<8>, Code>{}.encode({symbols, 256}, out);
    REQUIRE_OK(out.finish());
    return sink.bytes;
}

TEST_CASE("by_field with one trained code twice is that code, tables and all") {
    using twice = by_field<huffman, huffman>;
    const gray_image symbols = scene({40, 9}, 1);
    const std::vector<std::uint8_t> stream = coded<twice>(symbols);
    CHECK(stream == coded<huffman>(symbols));

    gray_image back{symbols.size()};
    const auto decoded = [&](std::size_t bytes) {
        bit_reader in{std::span{stream}.first(bytes)};
        return symbol_runs<runs_up_to<8>, twice>{}.decode(in, {back, 256});
    };
    REQUIRE_OK(decoded(stream.size()));
    CHECK(back == symbols);
    for (std::size_t bytes = 0; bytes < stream.size(); ++bytes) {
        REQUIRE_FALSE(decoded(bytes));
    }
}

} // namespace by_field_test
