#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/multichannel_pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/io/exact_pnm.hpp>

#include <string>

namespace exact_pnm_test {

using namespace pelpipe;
using namespace pelpipe::support;
using namespace std::string_literals;

result<exact_pnm_picture> parse(const std::string& text, const limits& allowed = {}) {
    const std::vector<std::uint8_t> bytes(text.begin(), text.end());
    return read_exact_pnm(bytes, allowed);
}

multichannel_image parsed(const std::string& text) {
    const auto picture = parse(text);
    REQUIRE_OK(picture);
    CHECK(picture->bytes_read == text.size());
    return picture->image;
}

errc failure_of(const std::string& text, const limits& allowed = {}) {
    const auto picture = parse(text, allowed);
    REQUIRE_FALSE(picture);
    return picture.error().code;
}

std::string written(const multichannel_view& picture, bool pam = false) {
    vector_sink sink;
    REQUIRE_OK(pam ? write_exact_pam(picture, sink) : write_exact_pnm(picture, sink));
    return {sink.bytes.begin(), sink.bytes.end()};
}

TEST_CASE("Each kind of PNM gives its own samples, and is written as the format says") {
    const multichannel_image deep = image_of({1000, 258}, {2, 1}, {1, 1000});
    const multichannel_image rgb = image_of({1, 2, 7}, {1, 1}, {3, 7});
    const multichannel_image alpha = image_of({97, 98}, {1, 1}, {2, 255});
    const std::string pam =
        "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\nab";
    for (const auto& [image, text] : {std::pair{deep, "P5\n2 1\n1000\n\x03\xE8\x01\x02"s},
                                      {rgb, "P6\n1 1\n7\n\x01\x02\x07"},
                                      {alpha, pam}}) {
        CHECK(parsed(text) == image);
        CHECK(written(image) == text);
    }
    CHECK(parsed("P2 2 1 1000 1000 258\n") == deep);
    CHECK(parsed("P3 1 1 7 1 2 7") == rgb);
    const multichannel_image two_level = image_of({0, 1, 0, 1, 0, 0}, {3, 2}, {1, 1});
    CHECK(parsed("P1 3 2 101011") == two_level);
    CHECK(parsed("P4 3 2 \xA0\x60") == two_level);
}

TEST_CASE("An exact reading says where the next picture starts, and tells of comments") {
    const auto first = parse("P6 #note\n1 1 255 abc\nP5 1 1 255 d");
    REQUIRE_OK(first);
    CHECK(first->bytes_read == 21);
    CHECK(first->comments);
    CHECK_FALSE(parse("P6 1 1 255 abc")->comments);
}

TEST_CASE("What cannot be read exactly is refused") {
    CHECK(failure_of("P5 1 1 1000 \x03\xE9") == errc::invalid_code);
    CHECK(failure_of("P1 2 1 1x") == errc::invalid_code);
    CHECK(failure_of("P5 1 1 65536 abc") == errc::bad_header);
    CHECK(failure_of("P7 WIDTH 1 HEIGHT 1 DEPTH 4 MAXVAL 255 TUPLTYPE RGB\nENDHDR\nabcd") ==
          errc::unsupported);
    CHECK(failure_of("P6 30000 30000 255 ") == errc::limit_exceeded);
    CHECK(failure_of("P6 1 1 65535 abcdef", {.max_page_bytes = 5}) == errc::limit_exceeded);
    CHECK(parse("P6 1 1 65535 abcdef", {.max_page_bytes = 6}));

    const std::string whole = written(channel_noise({3, 2}, {4, 1000}, 1));
    for (std::size_t length = 0; length < whole.size(); ++length) {
        CHECK_FALSE(parse(whole.substr(0, length)));
    }
}

TEST_CASE("A picture that no PNM can hold writes nothing") {
    const std::vector<std::uint8_t> samples(8, 101);
    for (const multichannel_view& picture :
         {multichannel_view::planar(samples.data(), {1, 1}, {3, 100}),
          multichannel_view::planar(samples.data(), {1, 1}, {4, 100}),
          multichannel_view::planar(samples.data(), {1, 1}, {5, 255}), multichannel_view{}}) {
        vector_sink sink;
        CHECK_FALSE(write_exact_pnm(picture, sink));
        CHECK(sink.bytes.empty());
    }
}

TEST_CASE("Netpbm reads the samples that are written, and writes those that are read") {
    SKIP_UNLESS(has_program("pamtable") && has_program("pamtopam"), "netpbm");
    const scratch_folder folder;
    const extent size{5, 3};
    for (const multichannel_format format : awkward_formats()) {
        CAPTURE(format.channels, format.maxval);
        const std::vector<std::uint16_t> samples = noise_samples(size, format, 2);
        const multichannel_image picture = image_of(samples, size, format);
        std::string listed;
        for (const std::uint16_t sample : samples) {
            listed += std::to_string(sample) + "\n";
        }
        for (const bool pam : {false, true}) {
            write_file(folder / "ours", written(picture, pam));
            CHECK(folder.run("pamtable ours | grep -o '[0-9]*'").out == listed);
        }
        CHECK(parsed(folder.run("pamtopam < ours").out) == picture);
        if (format.channels % 2 == 1) {
            CHECK(parsed(folder.run("pamtopnm -plain ours").out) == picture);
        }
    }
}

} // namespace exact_pnm_test
