#include "support/catch.hpp"
#include "support/fax_pieces.hpp"
#include "support/fax_text.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace fax_streaming_test {

using namespace pelpipe;
using namespace pelpipe::support;

fax_transcript split_at(const std::vector<std::uint8_t>& coded, std::size_t width,
                        const fax_options& options, std::size_t offset) {
    return decode_in_pieces(coded, width, options,
                            [&] { return std::exchange(offset, coded.size()); });
}

TEST_CASE("A stream split at any offset gives the same rows") {
    const bilevel_image page = strokes({150, 12}, 9);
    for (const fax_format& format : every_framing()) {
        CAPTURE(format.k, format.end_of_line, format.end_of_block, format.alignment,
                format.padding);
        const std::vector<std::uint8_t> coded = encode(page, fax{format});
        const fax_transcript whole = split_at(coded, page.width(), {format}, coded.size());
        REQUIRE(std::ranges::equal(whole.rows, page.bytes()));
        for (std::size_t offset = 0; offset < coded.size(); ++offset) {
            REQUIRE(split_at(coded, page.width(), {format}, offset) == whole);
        }
    }
}

TEST_CASE("Damage is met in the same way however the stream is cut") {
    const bilevel_image page = strokes({150, 30}, 10);
    seeded_random random{11};
    for (const fax_format& format : every_framing()) {
        for (int trial = 0; trial < 24; ++trial) {
            CAPTURE(trial, format.k, format.end_of_line, format.end_of_block, format.alignment,
                    format.padding);
            std::vector<std::uint8_t> coded = encode(page, fax{format});
            for (int flips = 0; flips <= trial % 6; ++flips) {
                coded[random.below(coded.size())] ^=
                    static_cast<std::uint8_t>(1U << random.below(8));
            }
            coded.resize(coded.size() - random.below(12));
            const fax_options options{format, trial % 3 == 0 ? fax_recovery::strict
                                                             : fax_recovery::repeat_row};
            const fax_transcript whole = split_at(coded, page.width(), options, coded.size());
            const fax_transcript bytewise =
                decode_in_pieces(coded, page.width(), options, [] { return 1U; });
            REQUIRE(bytewise.facts == whole.facts);
            REQUIRE(bytewise == whole);
            REQUIRE(decode_in_pieces(coded, page.width(), options,
                                     [&] { return random.below(40); }) == whole);
        }
    }
}

TEST_CASE("A row is handed over as soon as its last bit has come") {
    const std::vector<std::uint8_t> coded =
        from_binary(eol + white(2) + black(2) + white(4) + "0000000000");
    fax_decoder decoder{8, {mh_framed::format}};
    std::array<std::uint8_t, 1> row{};
    decoder.feed(std::span{coded}.first(2));
    CHECK(*decoder.next_row(row) == fax_event::needs_input);
    decoder.feed(std::span{coded}.subspan(2, 1));
    CHECK(*decoder.next_row(row) == fax_event::row);
    CHECK(row[0] == 0x30);
    CHECK(*decoder.next_row(row) == fax_event::needs_input);
    decoder.finish();
    CHECK(*decoder.next_row(row) == fax_event::end_of_page);
}

TEST_CASE("Bytes that come after the end of the page are ignored") {
    for (const fax_format& format : every_framing()) {
        if (!format.end_of_block) {
            continue;
        }
        std::vector<std::uint8_t> coded = encode(drawn({"..####.."}), fax{format});
        coded.insert(coded.end(), 12, 0x55);
        fax_decoder decoder{8, {format}};
        std::array<std::uint8_t, 1> row{};
        result<fax_event> event = fax_event::needs_input;
        for (const std::uint8_t& byte : coded) {
            decoder.feed({&byte, 1});
            for (event = decoder.next_row(row); event && *event == fax_event::row;) {
                event = decoder.next_row(row);
            }
            REQUIRE_OK(event);
        }
        CHECK(*event == fax_event::end_of_page);
        CHECK(row[0] == 0x3C);
    }
}

TEST_CASE("Half a row needs more input until the input is said to be finished") {
    const std::vector<std::uint8_t> coded = from_binary(white(2) + black(6));
    fax_decoder decoder{100, {mh::format}};
    std::array<std::uint8_t, 13> row{};
    decoder.feed(coded);
    CHECK(*decoder.next_row(row) == fax_event::needs_input);
    decoder.finish();
    CHECK(decoder.next_row(row).error().code == errc::truncated);
}

TEST_CASE("The row coders work in the caller's memory, and say if it is too small") {
    const bilevel_image page = noise({77, 9}, 0.5, 1);
    std::vector<column> workspace(fax_workspace_size(77));
    vector_sink sink;
    bit_writer out{sink};
    fax_encoder encoder{77, {mmr::format}, out, workspace};
    for (std::size_t y = 0; y < page.height(); ++y) {
        encoder.put_row(page.row(y));
    }
    encoder.finish();
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == encode<g4>(page));

    bilevel_image decoded{page.size()};
    fax_decoder decoder{77, {mmr::format}, workspace};
    decoder.feed(sink.bytes);
    CHECK(*decoder.next_rows(decoded) == fax_event::row);
    CHECK(decoded == page);

    const std::span<column> small = std::span{workspace}.subspan(1);
    CHECK(fax_decoder{77, {}, small}.next_row(decoded.row(0)).error().code ==
          errc::buffer_too_small);
    fax_encoder{77, {}, out, small}.put_row(page.row(0));
    CHECK(out.finish().error().code == errc::buffer_too_small);
}

TEST_CASE("Misuse of the row coders is an error") {
    std::array<std::uint8_t, 2> row{};
    CHECK(fax_decoder{17, {}}.next_row(row).error().code == errc::buffer_too_small);
    CHECK(fax_decoder{0, {}}.next_row(row).error().code == errc::invalid_argument);
    fax_decoder overfed{8, {}};
    overfed.feed(row);
    overfed.feed(row);
    CHECK(overfed.next_row(row).error().code == errc::invalid_argument);
    bit_writer out;
    fax_encoder{17, {}, out}.put_row(row);
    CHECK(out.finish().error().code == errc::invalid_argument);
}

} // namespace fax_streaming_test
