#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/huffman.hpp>

#include <cmath>
#include <numeric>
#include <set>

namespace huffman_test {

using namespace pelpipe;
using namespace pelpipe::support;

static_assert(trained_code<huffman> && prefix_code<huffman_table> && prefix_code<elias_gamma>);

struct sizes {
    std::uint64_t table = 0;
    std::uint64_t words = 0;
};

/// Codes each counted value once, and gives the bits that all of them would take.
sizes round_trip(const value_counts& counts) {
    vector_sink sink;
    bit_writer out{sink};
    const huffman_table sent = send_code(huffman{}, counts, out);
    sizes bits{.table = out.position()};
    for (const auto [value, count] : counts.entries()) {
        const std::uint64_t before = out.position();
        sent.put(out, value);
        bits.words += count * (out.position() - before);
    }
    const std::uint64_t end = out.position();
    REQUIRE_OK(out.finish());
    bit_reader in{sink.bytes};
    const auto received = receive_code(huffman{}, in);
    REQUIRE_OK(received);
    CHECK(std::ranges::all_of(counts.entries(),
                              [&](auto entry) { return received->get(in) == entry.value; }));
    CHECK(in.position() == end);
    return bits;
}

/// Huffman's own method: the cost of a code is the sum of all its merges.
std::uint64_t plain_huffman_bits(std::multiset<std::uint64_t> weights) {
    std::uint64_t bits = 0;
    while (weights.size() > 1) {
        const std::uint64_t lightest = weights.extract(weights.begin()).value();
        bits += *weights.insert(lightest + weights.extract(weights.begin()).value());
    }
    return bits;
}

TEST_CASE("Package-merge costs what Huffman's method costs when the limit is far") {
    seeded_random random{1};
    for (std::size_t symbols = 2; symbols < 40; ++symbols) {
        std::vector<std::uint64_t> weights(symbols);
        std::ranges::generate(weights, [&] { return 1 + random.below(1U << random.below(9)); });
        std::ranges::sort(weights);
        const auto lengths = detail::limited_code_lengths(weights, 30);
        CHECK(std::inner_product(weights.begin(), weights.end(), lengths.begin(), word{0}) ==
              plain_huffman_bits({weights.begin(), weights.end()}));
    }
}

TEST_CASE("Package-merge keeps to its limit") {
    const std::vector<std::uint64_t> weights{1, 1, 2, 4, 8, 16};
    CHECK(detail::limited_code_lengths(weights, 5) == std::vector<std::uint8_t>{5, 5, 4, 3, 2, 1});
    CHECK(detail::limited_code_lengths(weights, 4) == std::vector<std::uint8_t>{4, 4, 4, 4, 2, 1});
    CHECK(detail::limited_code_lengths(weights, 3) == std::vector<std::uint8_t>{3, 3, 3, 3, 2, 2});
}

TEST_CASE("A Huffman table meets the entropy of counts that are powers of two") {
    value_counts counts;
    counts.add(0, 4000);
    counts.add(1728, 2000);
    counts.add(7, 1000);
    counts.add(max_code_value, 1000);
    CHECK(counts.entropy() == Approx(14000));
    CHECK(round_trip(counts).words == 14000);
}

TEST_CASE("A Huffman table of one value takes no bits, and of none gives no value") {
    value_counts counts;
    CHECK(round_trip(counts).words == 0);
    bit_reader in;
    CHECK(huffman_table{counts}.get(in) == no_value);
    counts.add(5, 1000);
    CHECK(round_trip(counts).words == 0);
    for (const std::uint32_t absent : {0U, 6U, 100'000U}) {
        bit_writer out;
        huffman_table{counts}.put(out, absent);
        CHECK_FALSE(out.finish());
    }
}

TEST_CASE("A Huffman table stays small for many rare values, and takes any spread of counts") {
    seeded_random random{2};
    value_counts rare;
    value_counts steep;
    value_counts crowded;
    for (std::uint32_t i = 0; i < 40'000; ++i) {
        rare.add(static_cast<std::uint32_t>(random.below(std::size_t{1} << random.below(20))));
        crowded.add(3 * i, 100);
    }
    for (std::uint32_t i = 0; i < 30; ++i) {
        steep.add(i, word{100} << i);
    }
    CHECK(round_trip(rare).table < 400);
    CHECK(static_cast<double>(round_trip(steep).words) < 1.001 * steep.entropy());
    CHECK(static_cast<double>(round_trip(crowded).words) < 1.15 * crowded.entropy());
}

TEST_CASE("A damaged Huffman table is refused") {
    const auto failure = [](std::string_view bits) {
        const auto bytes = from_binary(bits);
        bit_reader in{bytes};
        const auto table = huffman::read(in);
        return std::string{table ? "none" : table.error().message};
    };
    CHECK(failure("010 1 00101 1") == "none");
    CHECK(failure("010 1 1 1").ends_with("incomplete"));
    CHECK(failure("011 11 00101 1 1 1 1").ends_with("more words than a code can"));
    CHECK(failure("010 1 00111 1").ends_with("out of range"));
    CHECK(failure("00000100001").ends_with("too large"));
    CHECK(failure("011 11 1").starts_with("the data ends"));
}

TEST_CASE("Elias gamma words are as published, up to the largest value") {
    vector_sink sink;
    bit_writer out{sink};
    const std::array values{0U, 1U, 2U, 3U, 16U, max_code_value};
    for (const std::uint32_t value : values) {
        const std::uint64_t before = out.position();
        elias_gamma::put(out, value);
        CHECK(out.position() - before == elias_gamma::bits(value));
    }
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == from_binary("1 010 011 00100 000010001" + std::string(31, '0') + "1" +
                                    std::string(31, '0')));
    bit_reader in{sink.bytes};
    for (const std::uint32_t value : values) {
        CHECK(elias_gamma::get(in) == value);
    }
    CHECK(elias_gamma::get(in) == no_value);
    CHECK(fold_sign(-2) == 3);
    CHECK(unfold_sign(fold_sign(INT32_MIN)) == INT32_MIN);
}

TEST_CASE("The fixed-point logarithm is close to the real one") {
    for (word n = 1; n < word{1} << 62; n += 1 + n / 7) {
        CHECK(static_cast<double>(detail::fixed_log2(n)) / detail::one_bit ==
              Approx(std::log2(static_cast<double>(n))).margin(1e-4));
    }
}

} // namespace huffman_test
