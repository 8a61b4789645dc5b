#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/ccitt_runs.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/reassigned_code.hpp>

#include <algorithm>
#include <functional>
#include <numeric>

namespace reassigned_code_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("A reassigned code gives out its words by frequency, and leaves those from 64 on") {
    value_counts counts;
    counts.add(9, 5);
    counts.add(63, 7);
    counts.add(2, 5);
    counts.add(64, 100);
    const auto words = reassigned_code<elias_gamma>::fit(counts);
    const std::array values{63U, 2U, 9U, 0U, 64U};
    vector_sink sink;
    bit_writer out{sink};
    words.write(out);
    for (const std::uint32_t value : values) {
        words.put(out, value);
    }
    REQUIRE_OK(out.finish());
    constexpr std::size_t table_bytes = 64 * 6 / 8;
    CHECK(std::vector(sink.bytes.begin() + table_bytes, sink.bytes.end()) ==
          from_binary("1 010 011 00100 0000001000001"));

    bit_reader in{sink.bytes};
    const auto read = reassigned_code<elias_gamma>::read(in);
    REQUIRE_OK(read);
    for (const std::uint32_t value : values) {
        CHECK(read->get(in) == value);
    }
}

TEST_CASE("No other assignment of T.4's terminating words is shorter") {
    seeded_random random{1};
    value_counts counts;
    std::array<std::size_t, 64> times{};
    std::array<std::size_t, 64> lengths{};
    for (std::uint32_t run = 0; run < 64; ++run) {
        times[run] = random.below(30);
        counts.add(run, times[run]);
        lengths[run] = fax_run_bits(true, run);
    }
    const auto words = reassigned_code<ccitt_black>::fit(counts);
    bit_writer out;
    for (std::uint32_t run = 0; run < 64; ++run) {
        for (std::size_t i = 0; i < times[run]; ++i) {
            words.put(out, run);
        }
    }
    // The rearrangement inequality.
    std::ranges::sort(times, std::greater{});
    std::ranges::sort(lengths);
    CHECK(out.position() ==
          std::inner_product(times.begin(), times.end(), lengths.begin(), std::size_t{0}));
}

TEST_CASE("A reassigned code refuses a table that is cut short or repeats a value") {
    const auto fault = [](const std::vector<std::uint8_t>& bytes) {
        bit_reader in{bytes};
        return reassigned_code<elias_gamma>::read(in).error().code;
    };
    CHECK(fault(from_binary("000001 000010 000011 000100")) == errc::truncated);
    CHECK(fault(std::vector<std::uint8_t>(48)) == errc::bad_table);
}

TEST_CASE("A cut inside one of T.4's run codes is named as a cut") {
    for (const std::uint32_t run : {0U, 13U, 63U, 1800U, 5000U}) {
        vector_sink sink;
        bit_writer out{sink};
        ccitt_black::put(out, run);
        REQUIRE_OK(out.finish());
        for (std::size_t size = 0; size < sink.bytes.size(); ++size) {
            bit_reader in{std::span{sink.bytes}.first(size)};
            static_cast<void>(ccitt_black::get(in));
            CAPTURE(run, size);
            CHECK(in.fault(errc::invalid_code, "no code word").code == errc::truncated);
        }
    }
}

} // namespace reassigned_code_test
