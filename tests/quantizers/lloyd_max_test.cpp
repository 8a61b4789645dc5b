#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/quantizers/lloyd_max.hpp>

#include <algorithm>
#include <cmath>

namespace lloyd_max_test {

using namespace pelpipe;

TEST_CASE("A symmetric quantizer mirrors its half") {
    CHECK(symmetric_quantizer<5>({3, 10}, {0, 5, 16}) ==
          table_quantizer<5>{{-9, -2, 3, 10}, {-16, -5, 0, 5, 16}});
    CHECK(symmetric_quantizer<4>({6}, {2, 11}) == table_quantizer<4>{{-5, 0, 6}, {-11, -2, 2, 11}});
    CHECK(symmetric_quantizer<2>({}, {7}) == table_quantizer<2>{{0}, {-7, 7}});
}

TEST_CASE("Lloyd-Max finds Max's seven levels for a Gaussian") {
    constexpr double deviation = 40;
    error_histogram errors;
    for (int value = -max_error; value <= max_error; ++value) {
        errors[value] =
            static_cast<std::uint64_t>(1e9 * std::exp(-0.5 * std::pow(value / deviation, 2)));
    }
    const table_quantizer<7> table = design_lloyd_max<7>(errors);
    constexpr std::array published{-2.033, -1.188, -0.5606, 0.0, 0.5606, 1.188, 2.033};
    for (std::size_t i = 0; i < published.size(); ++i) {
        CHECK(table.outputs[i] == Approx(published[i] * deviation).margin(1));
    }
}

TEST_CASE("A Lloyd-Max design reads back, however few values occur") {
    support::seeded_random random{5};
    for (std::size_t values = 0; values < 40; ++values) {
        error_histogram errors;
        for (std::size_t i = 0; i < values; ++i) {
            const std::size_t spread = values % 2 == 0 ? 511 : 9;
            errors[max_error - static_cast<int>(random.below(spread))] += 1 + random.below(999);
        }
        std::vector<std::uint8_t> bytes;
        auto sink = [&](std::span<const std::uint8_t> block) {
            bytes.assign(block.begin(), block.end());
        };
        bit_writer out{sink};
        const auto table = lloyd_max<16>::train(errors, out);
        REQUIRE_OK(out.finish());
        bit_reader in{bytes};
        const auto read = lloyd_max<16>::read(in);
        REQUIRE_OK(read);
        CHECK(*read == table);
    }
}

} // namespace lloyd_max_test
