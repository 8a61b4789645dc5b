#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/arithmetic_symbols.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/mq_code.hpp>
#include <pelpipe/coders/neighbour_symbols.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/symbol_runs.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

namespace arithmetic_symbols_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Takes a gray picture whose samples are below `alphabet` as symbols.
template <class Coder>
struct as_symbols {
    using input = sample_plane;
    unsigned alphabet = 256;
    Coder coder{};

    void encode(gray_view picture, bit_writer& out) const {
        coder.encode({picture, alphabet}, out);
    }
    status decode(bit_reader& in, mutable_gray_view picture) const {
        return coder.decode(in, {picture, alphabet});
    }
};

/// A plane from a source that is told the symbol before.
gray_image from_source(extent size, const std::function<std::size_t(std::size_t)>& next) {
    gray_image plane{size};
    std::size_t last = 0;
    for (std::uint8_t& symbol : plane.pels()) {
        last = next(last);
        symbol = static_cast<std::uint8_t>(last);
    }
    return plane;
}

double binary_entropy(double p) { return -(p * std::log2(p)) - ((1 - p) * std::log2(1 - p)); }

/// Both the stream and the reported entropy are within 1.5% of the source's entropy.
template <class Coder>
void check_rate(const gray_image& plane, unsigned alphabet, double bits_per_pel) {
    const auto measured = measure(plane, as_symbols<Coder>{alphabet});
    REQUIRE_OK(measured);
    CHECK(measured->bits_per_pel == Approx(bits_per_pel).epsilon(0.015));
    CHECK(measured->entropy_bits_per_pel == Approx(bits_per_pel).epsilon(0.015));
}

constexpr extent large{1000, 250};

TEST_CASE("symbols without memory cost their entropy") {
    using plain = arithmetic_symbols<no_context>;
    seeded_random random{1};
    for (const unsigned alphabet : {2U, 3U, 7U, 100U, 256U}) {
        const gray_image even = from_source(large, [&](auto) { return random.below(alphabet); });
        check_rate<plain>(even, alphabet, std::log2(alphabet));
    }
    // A Huffman code needs a whole bit for these, and they lie in the far corner of the alphabet.
    const gray_image skewed =
        from_source(large, [&](auto) { return random.chance(0.1) ? 77U : 254U; });
    check_rate<plain>(skewed, 256, binary_entropy(0.1));
    check_rate<each_symbol<range_code<>>>(skewed, 256, binary_entropy(0.1));

    const gray_image geometric = from_source(large, [&](auto) {
        std::size_t value = 0;
        while (value < 255 && !random.chance(0.2)) {
            ++value;
        }
        return value;
    });
    check_rate<plain>(geometric, 256, binary_entropy(0.2) / 0.2);
}

/// The symbol before, by way of `update`.
struct remembered {
    static constexpr int reach = 0;
    unsigned last = 0;
    unsigned mask = 255;

    unsigned operator()(symbol_window /*window*/) const { return last; }
    void update(symbol_window /*window*/, unsigned symbol) { last = symbol & mask; }
};

TEST_CASE("a Markov source costs its conditional entropy, in contexts or as runs") {
    seeded_random random{2};
    const gray_image chain = from_source(large, [&](std::size_t last) {
        return random.chance(0.25) ? (last + 1 + random.below(4)) % 5 : last;
    });
    const double entropy = binary_entropy(0.25) + (0.25 * 2);
    check_rate<arithmetic_symbols<neighbour_symbols<{-1, 0}>>>(chain, 5, entropy);
    check_rate<arithmetic_symbols<remembered>>(chain, 5, entropy);
    // A run's symbol is taken singly, and so as one of five rather than of four.
    check_rate<symbol_runs<runs_up_to<1000>, range_code<>>>(
        chain, 5, binary_entropy(0.25) + (0.25 * std::log2(5)));
}

TEST_CASE("runs of a two-level Markov source cost its entropy") {
    constexpr double to_black = 0.05;
    constexpr double to_white = 0.2;
    seeded_random random{3};
    bilevel_image page{{4000, 250}};
    bool black = false;
    for (std::size_t pel = 0; pel < page.size().area(); ++pel) {
        black = black != random.chance(black ? to_white : to_black);
        page.mutable_view().set(pel % 4000, pel / 4000, black);
    }
    const double entropy =
        ((to_white * binary_entropy(to_black)) + (to_black * binary_entropy(to_white))) /
        (to_black + to_white);
    for (const auto& measured : {measure<run_lengths<range_code<>>>(page),
                                 measure<run_lengths<range_code<>, first_run::dropped>>(page)}) {
        REQUIRE_OK(measured);
        CHECK(measured->bits_per_pel == Approx(entropy).epsilon(0.015));
        CHECK(measured->entropy_bits_per_pel == Approx(entropy).epsilon(0.015));
    }
}

/// Notes its whole window.
struct onlooker {
    static constexpr int reach = 2;
    static constexpr bool run_time_values = false;
    std::vector<unsigned>* seen = nullptr;

    unsigned operator()(symbol_window s) const {
        for (int i = 0; i < 12; ++i) {
            seen->push_back(s((i % 5) - 2, (i / 5) - 2));
        }
        return s.alphabet;
    }
};

TEST_CASE("a context sees the earlier symbols, and 0 outside the plane, at both ends") {
    const gray_image plane = scene({GENERATE(1U, 2U, 7U), 5}, 4);
    const auto width = static_cast<int>(plane.width());
    std::vector<unsigned> expected;
    for (int i = 0; i < 12 * 5 * width; ++i) {
        const int x = (i / 12 % width) + (i % 12 % 5) - 2;
        const int y = (i / 12 / width) + (i % 12 / 5) - 2;
        const bool inside = x >= 0 && x < width && y >= 0;
        expected.push_back(inside ? plane(static_cast<std::size_t>(x), static_cast<std::size_t>(y))
                                  : 0);
    }
    std::vector<unsigned> seen;
    const as_symbols<arithmetic_symbols<onlooker>> chain{256, {{&seen}}};
    const auto coded = encode(plane, chain);
    CHECK(std::exchange(seen, {}) == expected);
    CHECK(decode(coded, plane.size(), chain).value() == plane);
    CHECK(seen == expected);
}

TEST_CASE("the shipped contexts have the numbers that the docs give") {
    const std::array<std::uint8_t, 10> rows{9, 1, 2, 3, 9, 4, 70, 0, 0, 0};
    const symbol_window s{&rows[7], 5, 2, 1, 256, 2};
    // 1 + 4 + 3 + 4 + 140 is in the first half of the octave from 128.
    CHECK(local_activity{}(s) == 14);
    CHECK(neighbour_symbols<{-1, 0}>{}(s) == 70);
    CHECK(neighbour_symbols<{0, -1}, {-1, 0}>{}(s) == (2 * 64) + 63);
}

struct numbered {
    static constexpr int reach = 0;
    int number = 0;
    int operator()(symbol_window /*window*/) const { return number; }
};

TEST_CASE("a context's number and its run-time values are checked") {
    const gray_image plane = scene({40, 40}, 5);
    const auto with = [&](int number) {
        return measure(plane, as_symbols<arithmetic_symbols<numbered>>{256, {{number}}});
    };
    CHECK(with(4095).has_value());
    CHECK(with(4096).error().code == errc::invalid_argument);
    CHECK(with(-1).error().code == errc::invalid_argument);

    using chain = as_symbols<arithmetic_symbols<remembered>>;
    const auto coded = encode(plane, chain{256, {{.mask = 15}}});
    CHECK(decode<chain>(coded, plane.size()).error().code == errc::bad_table);
}

TEST_CASE("an integer comes back under any bound, and no stream gives a greater one") {
    using code = range_code<>;
    seeded_random random{6};
    std::vector<std::pair<std::uint32_t, std::uint32_t>> sent{{0xFFFFFFFF, 0xFFFFFFFF}, {0, 0}};
    while (sent.size() < 5000) {
        const auto largest = static_cast<std::uint32_t>(random.next() >> (32 + random.below(32)));
        const auto any = static_cast<std::uint32_t>(random.next() % (std::uint64_t{largest} + 1));
        sent.emplace_back(random.chance(0.2) ? largest : any, largest);
    }
    vector_sink sink;
    bit_writer out{sink};
    code::encoder encoder{out};
    detail::integer_model<code> writing{0xFFFFFFFF};
    detail::integer_model<code> reading = writing;
    for (const auto& [value, largest] : sent) {
        writing.put(encoder, value, largest);
    }
    encoder.finish();
    REQUIRE_OK(out.finish());
    bit_reader in{sink.bytes};
    code::decoder decoder{in};
    CHECK(std::ranges::all_of(
        sent, [&](const auto& next) { return reading.get(decoder, next.second) == next.first; }));

    const std::vector<std::uint8_t> junk = random.bytes(sink.bytes.size());
    bit_reader junk_in{junk};
    code::decoder junk_decoder{junk_in};
    CHECK(std::ranges::all_of(sent, [&](const auto& next) {
        return reading.get(junk_decoder, next.second) <= next.second;
    }));
}

/// It reads just what it wrote, from any bit on. Every cut is reported as one. Damage never harms
/// the decoder, and a range code nearly always notices it.
template <class Chain>
void check_stream(const auto& picture, const Chain& chain, bool notices_damage) {
    vector_sink sink;
    bit_writer out{sink};
    out.put(5, 3);
    chain.encode(picture, out);
    out.put(0xABC, 12);
    REQUIRE_OK(out.finish());
    bit_reader in{sink.bytes};
    in.skip(3);
    image_for<Chain> back{picture.size()};
    REQUIRE_OK(chain.decode(in, back.mutable_view()));
    REQUIRE(back == picture);
    REQUIRE(in.get(12) == 0xABC);

    std::vector<std::uint8_t> coded = encode(picture, chain);
    const std::size_t stride = 1 + (coded.size() / 16);
    for (std::size_t cut = 1; cut <= coded.size(); cut += cut < 6 ? 1 : stride) {
        const std::span<const std::uint8_t> part{coded.data(), coded.size() - cut};
        REQUIRE(decode(part, picture.size(), chain).error().code == errc::truncated);
        coded[part.size()] ^= 0x10;
        const bool refused = !decode(coded, picture.size(), chain);
        REQUIRE((refused || !notices_damage || coded.size() < 40));
        coded[part.size()] ^= 0x10;
    }
}

TEMPLATE_TEST_CASE("arithmetic codes of symbols and runs, whole, cut and damaged", "", range_code<>,
                   mq_code) {
    constexpr bool notices = std::same_as<TestType, range_code<>>;
    for (const bilevel_image& page : awkward_bilevel_pictures()) {
        CAPTURE(page.width(), page.height());
        check_stream(page, run_lengths<TestType>{}, notices);
        check_stream(page, run_lengths<TestType, first_run::dropped>{}, notices);
    }
    for (gray_image plane : awkward_gray_pictures()) {
        for (const unsigned alphabet : {256U, 6U, 1U}) {
            CAPTURE(plane.width(), plane.height(), alphabet);
            for (std::uint8_t& symbol : plane.pels()) {
                symbol = static_cast<std::uint8_t>(symbol % alphabet);
            }
            check_stream(plane, as_symbols<arithmetic_symbols<local_activity, TestType>>{alphabet},
                         notices);
            check_stream(plane, as_symbols<each_symbol<TestType>>{alphabet}, notices);
            check_stream(plane, as_symbols<pulse_runs<runs_up_to<9>, TestType>>{alphabet}, notices);
        }
    }
}

/// The size of a stream, and its checksum.
template <class Chain>
std::array<std::size_t, 2> summary(const auto& picture) {
    const std::vector<std::uint8_t> coded = encode<Chain>(picture);
    return {coded.size(), detail::fingerprint{coded}.value()};
}

TEST_CASE("the streams of arithmetic codes of symbols and runs do not change") {
    using stage = dpcm<median_predictor, exact_quantizer>;
    using expected = std::array<std::size_t, 2>;
    const gray_image picture = scene({96, 64}, 7);
    const bilevel_image page = strokes({1200, 40}, 8);
    CHECK(summary<pipeline<stage, arithmetic_symbols<>>>(picture) == expected{2074, 0x2FE7});
    CHECK(summary<pipeline<stage, each_symbol<range_code<>>>>(picture) == expected{2238, 0x8F99});
    CHECK(summary<pipeline<stage, pulse_runs<runs_up_to<9>, mq_code>>>(picture) ==
          expected{2267, 0xBF09});
    CHECK(summary<run_lengths<range_code<>>>(page) == expected{908, 0x77F6});
    CHECK(summary<run_lengths<range_code<>, first_run::dropped>>(page) == expected{926, 0xC978});
}

} // namespace arithmetic_symbols_test
