#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/ccitt_runs.hpp>
#include <pelpipe/coders/dot_runs.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/coders/good_bad_runs.hpp>
#include <pelpipe/coders/michel_code.hpp>
#include <pelpipe/coders/plain_bits.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/zero_runs.hpp>
#include <pelpipe/pipeline/measure.hpp>

#include <string>

namespace run_coders_test {

using namespace pelpipe;
using namespace pelpipe::support;
using nibbles = plain_bits<4>;

/// A line of errors as text: g and b are right predictions in good and bad states, G and B wrong.
classed_line line_of(std::string_view pels) {
    classed_line line{pels.size(), 2};
    for (std::size_t x = 0; x < pels.size(); ++x) {
        const word pel = word{1} << (63 - x);
        line.members(pels[x] == 'b' || pels[x] == 'B' ? 1 : 0)[0] |= pel;
        line.errors()[0] |= pels[x] == 'G' || pels[x] == 'B' ? pel : 0;
    }
    return line;
}

/// Whether a receiver that is told each pel's region gets the errors back from a real stream.
bool received(std::string_view pels, boundary_run rule) {
    const nibbles code;
    vector_sink sink;
    bit_writer out{sink};
    detail::region_writer writer{code, rule};
    writer.put_line(line_of(pels));
    writer.finish(out);
    const std::uint64_t end = out.position();
    const bool written = out.finish().has_value();
    bit_reader in{sink.bytes};
    auto reader = detail::open_regions(code, rule, in, {pels.size(), 1});
    std::array<bit_run, 2> runs{};
    for (const char pel : pels) {
        const unsigned region = pel == 'b' || pel == 'B' ? 1 : 0;
        runs[region] = runs[region].length == 0 ? reader->next_run(region) : runs[region];
        --runs[region].length;
        if (runs[region].ones != (pel == 'G' || pel == 'B')) {
            return false;
        }
    }
    return written && reader->end_line(runs) && in.position() == end;
}

/// The runs that are sent, in their order, each as its code and its length.
std::string sent(std::string_view pels, boundary_run rule = boundary_run::dropped) {
    CHECK(received(pels, rule));
    std::vector<detail::region_run> runs;
    detail::list_region_runs(line_of(pels), runs);
    detail::settle_boundary(runs, 0, rule);
    std::string text;
    for (const detail::region_run run : runs) {
        text += (text.empty() ? "" : " ") +
                std::string(1, "gGbB"[(run.bad ? 2 : 0) + (run.ones ? 1 : 0)]) +
                std::to_string(run.length);
    }
    return text;
}

TEST_CASE("Two sets of codes: runs go in the order of need, broken at the boundary") {
    CHECK(sent("ggbgBBgGgb", boundary_run::broken) == "g4 b1 B2 G1 g1 b1");
}

TEST_CASE("Bridging: a boundary run of one colour goes in the code that needs it first") {
    CHECK(sent("ggBgbb", boundary_run::bridged) == "g5 B1");
    CHECK(sent("bGbggg", boundary_run::bridged) == "b5 G1");
    CHECK(sent("ggbgBB", boundary_run::bridged) == "g3 b1 B2");
}

TEST_CASE("Rule (i): with no good runs, the last bad run is dropped") {
    CHECK(sent("bbBbbb") == "b2 B1");
    CHECK(sent("bbBBB") == "b2");
    CHECK(sent("BBB").empty());
}

TEST_CASE("Rule (ii): with no bad runs, the last good run is dropped") {
    CHECK(sent("ggGggg") == "g2 G1");
    CHECK(sent("gggGG") == "g3");
    CHECK(sent("gggg").empty());
}

TEST_CASE("Rule (iii): the last good run and then the last bad run are both dropped") {
    CHECK(sent("gGGBggbbg") == "g1 G2 B1");
    CHECK(sent("gGGbggBBg") == "g1 G2 b1");
    CHECK(sent("gbGGBBG") == "g1 b1");
}

TEST_CASE("Rule (iii): the last bad run and then the last good run are both dropped") {
    CHECK(sent("ggBGbbggb") == "g2 B1 G1");
    CHECK(sent("gbBBGGB") == "g1 b1");
    CHECK(sent("bG").empty());
}

TEST_CASE(
    "Rule (iv a): a last bad run of ones joins the last good run, and the one before is dropped") {
    CHECK(sent("gggBbbbBBg") == "g6 B1");
    CHECK(sent("gGGbbbBBB") == "g1 G5");
}

TEST_CASE("Rule (iv b): a last bad run of zeros is dropped") {
    CHECK(sent("gggbBBbbbg") == "g4 b1 B2");
}

TEST_CASE(
    "Rule (v a): a last good run of ones joins the last bad run, and the one before is dropped") {
    CHECK(sent("bbGgggGGb") == "b5 G1");
    CHECK(sent("bBBgggGGG") == "b1 B5");
}

TEST_CASE("Rule (v b): a last good run of zeros is dropped") {
    CHECK(sent("bbgGGgggb") == "b3 g1 G2");
}

TEST_CASE("Every line of up to six pels is received under every boundary rule") {
    std::vector<std::string> lines{""};
    for (std::size_t i = 0; lines[i].size() < 6; ++i) {
        for (const char pel : {'g', 'G', 'b', 'B'}) {
            lines.push_back(lines[i] + pel);
        }
    }
    for (const auto rule : {boundary_run::broken, boundary_run::bridged, boundary_run::dropped}) {
        const auto lost =
            std::find_if_not(lines.begin() + 1, lines.end(),
                             [&](const std::string& line) { return received(line, rule); });
        CHECK((lost == lines.end() ? "" : *lost).empty());
    }
}

TEST_CASE("Run lengths in the CCITT tables are modified Huffman") {
    for (const bilevel_image& picture : {strokes({6000, 9}, 1), noise({77, 20}, 0.5, 2)}) {
        CHECK(encode<run_lengths<ccitt_runs>>(picture) == encode<mh>(picture));
    }
}

template <class Coder>
void check_stream(const bilevel_image& picture, std::string_view bits, double entropy) {
    CHECK(encode<Coder>(picture) == from_binary(bits));
    const auto measured = measure<Coder>(picture);
    REQUIRE_OK(measured);
    CHECK(measured->entropy_bits_per_pel * static_cast<double>(picture.size().area()) ==
          Approx(entropy).margin(1e-3));
}

TEST_CASE("The run coders write the streams that the manual describes") {
    const bilevel_image picture = drawn({"..###...", "#......."});
    // White runs of 2, 3 and 7 take 3 log 3 bits, and black runs of 3 and 1 take 2.
    check_stream<run_lengths<nibbles>>(picture, "0010 0010 0010  0000 0000 0110", 6.755);
    check_stream<run_lengths<nibbles, first_run::dropped>>(picture,
                                                           "0010 0010 0010  0010 0000 0110", 4);
    check_stream<good_bad_runs<nibbles, boundary_run::dropped>>(
        picture, "010 1 011  0010 0001 0010  0001 0000", 2);
    check_stream<zero_runs<nibbles>>(picture, "0010 0000 0000 0011 0111", 9.610);
    check_stream<dot_runs<michel_code>>(picture, "010 00 010 11000  00 11010 11000", 13.651);
}

template <class Coder>
std::string refusal(std::string_view bits) {
    const auto decoded =
        decode<Coder>(from_binary(std::string{bits} + std::string(64, '0')), {8, 1});
    return decoded ? "none" : decoded.error().message;
}

TEST_CASE("A damaged run, count of runs or first colour is an error that names it") {
    using drop_first = run_lengths<nibbles, first_run::dropped>;
    using drop_last = good_bad_runs<nibbles, boundary_run::dropped>;
    CHECK(refusal<run_lengths<nibbles>>("1001").ends_with("end of the row"));
    CHECK(refusal<run_lengths<nibbles>>("0100 0100").ends_with("end of the row"));
    CHECK(refusal<run_lengths<ccitt_runs>>("0111 0000110111").starts_with("a run is empty"));
    CHECK(refusal<run_lengths<ccitt_runs>>("").ends_with("no run-length code word"));
    CHECK(refusal<drop_first>("1001").starts_with("a row's count"));
    CHECK(refusal<drop_first>("0010 0011 0100").ends_with("end of the row"));
    CHECK(refusal<drop_last>("010 010 0001 0011") == "none");
    CHECK(refusal<drop_last>("010 010 0010 0111").starts_with("a row's count"));
    CHECK(refusal<drop_last>("010 010 0001 1000").ends_with("end of the row"));
    CHECK(refusal<drop_last>("011").starts_with("a first colour"));
    CHECK(refusal<zero_runs<nibbles>>("1001").ends_with("end of the picture"));
    CHECK(refusal<zero_runs<nibbles>>("0100 0100").ends_with("end of the picture"));
    CHECK(refusal<dot_runs<michel_code>>("11011").ends_with("end of the row"));
    CHECK(refusal<dot_runs<michel_code>>("00 00").starts_with("a run is empty"));
}

} // namespace run_coders_test
