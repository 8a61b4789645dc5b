#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/ans_symbols.hpp>

#include <cmath>

namespace ans_symbols_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;

/// After three bits and before a marker, so that it is neither aligned nor last.
bytes coded(const gray_image& symbols, unsigned alphabet) {
    vector_sink sink;
    bit_writer out{sink};
    out.put(0, 3);
    ans_symbols::encode({symbols, alphabet}, out);
    out.put(0xABC, 12);
    REQUIRE(out.finish());
    return sink.bytes;
}

result<gray_image> decoded(std::span<const std::uint8_t> stream, extent size, unsigned alphabet) {
    gray_image symbols{size, 255};
    bit_reader in{stream};
    in.skip(3);
    if (const status done = ans_symbols::decode(in, {symbols, alphabet}); !done) {
        return done.error();
    }
    return in.get(12) == 0xABC ? result<gray_image>{symbols}
                               : in.fault(errc::bad_header, "no marker");
}

/// Each symbol is at least n with a chance of `percent_at(x, y)` / 100 to the nth.
gray_image geometric(extent size, unsigned alphabet, auto percent_at) {
    seeded_random random{size.area()};
    gray_image symbols{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            while (symbols(x, y) + 1U < alphabet && random.below(100) < percent_at(x, y)) {
                ++symbols(x, y);
            }
        }
    }
    return symbols;
}

double geometric_entropy(double ratio) {
    return (-(ratio * std::log2(ratio)) / (1 - ratio)) - std::log2(1 - ratio);
}

TEST_CASE("ans_symbols has the same stream when it is compiled for no particular CPU") {
    const gray_image symbols =
        geometric({77, 40}, 256, [](std::size_t x, std::size_t /*y*/) { return 20 + x; });
    vector_sink sink;
    bit_writer out{sink};
    out.put(0, 3);
    detail::ans_encoder encoder{symbols};
    encoder.write_tables(encoder.count(), out);
    encoder.write_block(0, symbols.height(), out);
    out.put(0xABC, 12);
    REQUIRE(out.finish());
    CHECK(sink.bytes == coded(symbols, 256));

    gray_image back{symbols.size()};
    detail::ans_decoder decoder{back};
    bit_reader in{sink.bytes};
    in.skip(3);
    REQUIRE(decoder.read_tables(in, 256));
    REQUIRE(decoder.read_block(0, back.height(), in));
    CHECK(back == symbols);
}

TEST_CASE("ans_symbols brings back planes of every shape and alphabet") {
    for (const extent size :
         {extent{1, 1}, {2, 1}, {1, 9}, {7, 3}, {8, 2}, {15, 5}, {70, 9}, {33000, 3}}) {
        for (const unsigned alphabet : {1U, 2U, 17U, 256U}) {
            CAPTURE(size.width, size.height, alphabet);
            const gray_image symbols = geometric(
                size, alphabet, [](std::size_t x, std::size_t y) { return x < 60 ? 99 - y : 30; });
            const auto back = decoded(coded(symbols, alphabet), size, alphabet);
            CHECK((back && *back == symbols));
        }
    }
    const gray_image highest{{40, 40}, 255};
    CHECK(*decoded(coded(highest, 256), highest.size(), 256) == highest);
}

TEST_CASE("ans_symbols comes close to the entropy of a known source") {
    constexpr extent size{600, 300};
    const auto bits_a_pel = [&](unsigned left, unsigned right) {
        const gray_image symbols = geometric(size, 256, [&](std::size_t x, std::size_t /*y*/) {
            return x < size.width / 2 ? left : right;
        });
        return 8.0 * static_cast<double>(coded(symbols, 256).size()) /
               static_cast<double>(size.area());
    };
    CHECK(bits_a_pel(10, 10) == Approx(geometric_entropy(0.1)).epsilon(0.01));
    CHECK(bits_a_pel(90, 90) == Approx(geometric_entropy(0.9)).epsilon(0.01));
    // Its contexts must tell the two halves apart: one table for both would take a fifth more.
    const double ideal = (geometric_entropy(0.2) + geometric_entropy(0.95)) / 2;
    CHECK(bits_a_pel(20, 95) == Approx(ideal).epsilon(0.02));
    CHECK(bits_a_pel(0, 0) < 0.002);
}

TEST_CASE("ans_symbols tells a stream that is cut, damaged or of a larger alphabet") {
    const gray_image symbols =
        geometric({31, 20}, 40, [](std::size_t, std::size_t) { return 85U; });
    const bytes stream = coded(symbols, 40);
    for (std::size_t length = 0; length < stream.size(); ++length) {
        CHECK(decoded(std::span{stream}.first(length), symbols.size(), 40).error().code ==
              errc::truncated);
    }
    CHECK(decoded(stream, symbols.size(), 10).error().code == errc::bad_table);
    std::size_t noticed = 0;
    for (std::size_t i = 1; i < stream.size(); ++i) {
        bytes damaged = stream;
        damaged[i] ^= 0x10;
        const auto back = decoded(damaged, symbols.size(), 40);
        noticed += back ? 0U : 1U;
        CHECK((!back || std::ranges::max(back->pels()) < 40));
    }
    CHECK(noticed > stream.size() / 2);
}

} // namespace ans_symbols_test
