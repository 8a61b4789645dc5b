#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/coders/context_coder.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/presets/jbig2.hpp>

#include <cmath>

namespace context_coder_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;

TEST_CASE("The MQ coder gives T.88's test sequence, and reads it") {
    // Annex H.2.
    const bytes data{0x00, 0x02, 0x00, 0x51, 0x00, 0x00, 0x00, 0xC0, 0x03, 0x52, 0x87,
                     0x2A, 0xAA, 0xAA, 0xAA, 0xAA, 0x82, 0xC0, 0x20, 0x00, 0xFC, 0xD7,
                     0x9E, 0xF6, 0xBF, 0x7F, 0xED, 0x90, 0x4F, 0x46, 0xA3, 0xBF};
    const bytes coded{0x84, 0xC7, 0x3B, 0xFC, 0xE1, 0xA1, 0x43, 0x04, 0x02, 0x20,
                      0x00, 0x00, 0x41, 0x0D, 0xBB, 0x86, 0xF4, 0x31, 0x7F, 0xFF,
                      0x88, 0xFF, 0x37, 0x47, 0x1A, 0xDB, 0x6A, 0xDF, 0xFF, 0xAC};
    using one_context = context_coder<neighbourhood<>>;
    const bilevel_image row{bilevel_view{data.data(), {256, 1}}};
    CHECK(encode<one_context>(row) == coded);
    const auto decoded = decode<one_context>(coded, row.size());
    REQUIRE_OK(decoded);
    CHECK(*decoded == row);
}

/// One decision a pel, with no short cuts.
template <class Pels, class Code>
bytes plainly_coded(const bilevel_image& page) {
    vector_sink sink;
    bit_writer out{sink};
    typename Code::encoder encoder{out};
    std::vector<typename Code::context> table(std::size_t{1} << Pels::offsets.size());
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            std::size_t state = 0;
            for (const pel_offset at : Pels::offsets) {
                const std::size_t column = x + static_cast<std::size_t>(at.dx);
                const std::size_t row = y + static_cast<std::size_t>(at.dy);
                state = (2 * state) +
                        (column < page.width() && row < y + 1 && page(column, row) ? 1 : 0);
            }
            encoder.put(table[state], page(x, y));
        }
    }
    encoder.finish();
    REQUIRE_OK(out.finish());
    return sink.bytes;
}

template <class Pels, class Code>
void check_against_plain_coding() {
    std::vector<bilevel_image> pages = awkward_bilevel_pictures();
    pages.push_back(noise({900, 90}, 0.001, 1));
    pages.push_back(noise({900, 90}, 0.999, 2));
    pages.push_back(noise({4992, 30}, 0.0001, 3));
    for (const bilevel_image& page : pages) {
        CAPTURE(page.width(), page.height());
        const bytes coded = encode<context_coder<Pels, Code>>(untidy_picture{page}.view());
        REQUIRE(coded == plainly_coded<Pels, Code>(page));

        bytes followed = coded;
        followed.push_back(0xA5);
        bit_reader in{followed};
        untidy_picture back{page.size()};
        REQUIRE_OK(context_coder<Pels, Code>{}.decode(in, back.view()));
        CHECK(back.holds(page));
        CHECK(in.get(8) == 0xA5);

        const auto cut =
            decode<context_coder<Pels, Code>>({coded.data(), coded.size() - 1}, page.size());
        CHECK((!cut && cut.error().code == errc::truncated));
    }
}

TEST_CASE("Stepping over stretches of one colour leaves the stream as it is") {
    using gapped = neighbourhood<pel_offset{-9, 0}, pel_offset{16, -1}, pel_offset{-16, -3}>;
    check_against_plain_coding<nearest_pels<10>, mq_code>();
    check_against_plain_coding<gapped, mq_code>();
    check_against_plain_coding<nearest_pels<10>, range_code<>>();
}

struct one_in_eight {
    static std::uint32_t chance() { return 8192; }
    static void learn(bool /*bit*/) {}
};

TEST_CASE("The range code spends what its probability model implies") {
    const bilevel_image page = noise({500, 200}, 0.125, 3);
    double ideal = 0;
    for (std::size_t i = 0; i < page.size().area(); ++i) {
        ideal -= std::log2(page(i % 500, i / 500) ? 0.125 : 0.875) / 8;
    }
    const auto size = [&](auto code) {
        return static_cast<double>(
            encode<context_coder<neighbourhood<>, decltype(code)>>(page).size());
    };
    CHECK(size(range_code<one_in_eight>{}) == Approx(ideal + 3.5).margin(1));
    CHECK(size(range_code<>{}) == Approx(ideal).epsilon(0.003));
}

TEST_CASE("Counted odds are the Krichevsky-Trofimov estimate until their memory is full") {
    counted_odds<100> odds;
    for (const bool bit : {true, false, false, false, true, false, false}) {
        odds.learn(bit);
    }
    CHECK(odds.chance() == Approx(65536 * 2.5 / 8).margin(1));
    for (int i = 0; i < 5000; ++i) {
        odds.learn(true);
    }
    CHECK(odds.chance() == 65535);
}

} // namespace context_coder_test
