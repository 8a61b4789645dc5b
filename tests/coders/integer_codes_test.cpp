#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/adaptive_golomb.hpp>
#include <pelpipe/coders/ccitt_runs.hpp>
#include <pelpipe/coders/dot_runs.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/michel_code.hpp>
#include <pelpipe/coders/plain_bits.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/trained_golomb.hpp>
#include <pelpipe/coders/wyle_code.hpp>
#include <pelpipe/pipeline/bare_bits.hpp>

#include <cmath>

namespace integer_codes_test {

using namespace pelpipe;
using namespace pelpipe::support;
using values = std::vector<std::uint32_t>;

/// The stream for some values, once it has given them back.
template <class Code>
std::vector<std::uint8_t> words_of(const values& sent, const Code& code = {}) {
    value_counts counts;
    for (const std::uint32_t value : sent) {
        counts.add(value);
    }
    vector_sink sink;
    bit_writer out{sink};
    auto writing = send_code(code, counts, out);
    for (const std::uint32_t value : sent) {
        writing.put(out, value);
    }
    const std::uint64_t end = out.position();
    const bool written = out.finish().has_value();
    bit_reader in{sink.bytes};
    auto reading = receive_code(code, in);
    const auto comes_back = [&](std::uint32_t value) { return reading->get(in) == value; };
    REQUIRE((written && reading && std::ranges::all_of(sent, comes_back) && in.position() == end));
    return sink.bytes;
}

TEST_CASE("Golomb and Rice words are a unary quotient and a truncated binary remainder") {
    CHECK(words_of<golomb_code<1>>({0, 1, 3}) == from_binary("0 10 1110"));
    CHECK(words_of<golomb_code<3>>({0, 1, 2, 3, 8}) == from_binary("00 010 011 100 11011"));
    // A run-time parameter goes first, less one, in gamma code.
    CHECK(words_of({0, 2, 13, 14}, golomb_code<>{14}) ==
          from_binary("0001110 0000 00100 01111 10000"));
    CHECK(words_of<rice_code<2>>({0, 3, 4, 9}) == from_binary("000 011 1000 11001"));
    bit_writer out;
    golomb_code<>{0}.put(out, 1);
    CHECK_FALSE(out.finish());
}

TEST_CASE("Wyle's words double the least run with each leading one") {
    CHECK(words_of<wyle_code>({0, 3, 4, 7, 8, 15, 16}) ==
          from_binary("000 011 1000 1011 110000 110111 11100000"));
}

TEST_CASE("Michel's words are those that the survey prints") {
    // Black, 2 dots, 3 dots, the margin and 8 dots.
    CHECK(words_of<michel_code>({1, 3, 4, 0, 9}) == from_binary("00 010 011 11000 11011"));
}

TEST_CASE("Fixed-length words carry a long value in several") {
    CHECK(words_of<plain_bits<3>>({0, 6, 7, 16}) == from_binary("000 110 111 000 111 111 010"));
}

TEST_CASE("Trained and adaptive Golomb codes come near the entropy of a geometric source") {
    for (const double q : {0.3, 0.05, 0.004}) {
        seeded_random random{1};
        values runs(3000);
        for (std::uint32_t& run : runs) {
            for (; !random.chance(q); ++run) {
            }
        }
        const double bytes = 3000 * -(q * std::log2(q) + (1 - q) * std::log2(1 - q)) / q / 8;
        CHECK(words_of<trained_golomb>(runs).size() == Approx(bytes).epsilon(0.03));
        CHECK(words_of<adaptive_golomb>(runs).size() == Approx(bytes).epsilon(0.04));
        CHECK(words_of<adaptive_rice>(runs).size() == Approx(bytes).epsilon(0.05));
    }
}

TEST_CASE("An adaptive code follows a source that changes") {
    values runs(2000, 1);
    runs.resize(4000, 500);
    CHECK(words_of<adaptive_rice>(runs).size() < words_of<trained_golomb>(runs).size() * 3 / 4);
}

TEMPLATE_TEST_CASE("An integer code takes every size of value, and any bits", "", elias_gamma,
                   huffman, golomb_code<1'000'003>, rice_code<31>, trained_golomb, adaptive_golomb,
                   adaptive_rice, wyle_code, michel_code, plain_bits<20>, ccitt_black) {
    values sent;
    for (unsigned bits = 0; bits < 31; ++bits) {
        sent.insert(sent.end(), {(1U << bits) - 1, 1U << bits, bits});
    }
    sent.push_back(max_code_value);
    words_of<TestType>(sent);

    for (const auto& bytes : {seeded_random{1}.bytes(300), std::vector<std::uint8_t>(6000, 0xFF)}) {
        bit_reader in{bytes};
        auto code = receive_code(TestType{}, in);
        bool in_range = true;
        for (int i = 0; code && i < 3000; ++i) {
            const std::uint32_t value = code->get(in);
            in_range = in_range && (value <= max_code_value || value == no_value);
        }
        CHECK(in_range);
    }
}

TEMPLATE_TEST_CASE("A run code takes a bare range of bits", "", run_lengths<huffman>,
                   run_lengths<ccitt_runs>, run_lengths<golomb_code<20>>, run_lengths<rice_code<4>>,
                   run_lengths<trained_golomb>, run_lengths<adaptive_golomb>,
                   run_lengths<adaptive_rice>, run_lengths<wyle_code>, run_lengths<michel_code>,
                   run_lengths<plain_bits<6>>, dot_runs<michel_code>) {
    seeded_random random{4};
    for (const std::size_t count : {0U, 1U, 9U, 5001U}) {
        std::vector<bool> bits;
        for (bool bit = true; bits.size() < count; bit = bit != random.chance(0.03)) {
            bits.push_back(bit);
        }
        const auto coded = encode_bits<TestType>(bits);
        const auto decoded = decode_bits<TestType>(*coded);
        CHECK((decoded && *decoded == bits && coded->size() <= 8 + count / 16));
    }
}

TEST_CASE("Bare bits may be lazy, of unknown length and longer than a row") {
    using coder = run_lengths<huffman>;
    constexpr int count = 1'100'003;
    auto lazy = std::views::iota(0) | std::views::take_while([](int i) { return i < count; }) |
                std::views::transform([](int i) { return i % 1000 < 3; });
    const auto coded = encode_bits<coder>(lazy);
    REQUIRE_OK(coded);
    const auto bits = decode_bits<coder>(*coded);
    REQUIRE_OK(bits);
    CHECK(std::ranges::equal(*bits, lazy));
    CHECK(*encode_bits<coder>(*bits) == *coded);
    CHECK(decode_bits<coder>(*coded, {.max_page_bytes = count / 8}).error().code ==
          errc::limit_exceeded);
    CHECK(decode_bits<coder>(std::span{*coded}.first(12)).error().code == errc::truncated);
    CHECK(decode_bits<coder>(std::vector<std::uint8_t>(20)).error().code == errc::bad_header);
}

} // namespace integer_codes_test
