#include "support/catch.hpp"
#include "support/multichannel_pictures.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/scan.hpp>
#include <pelpipe/stages/each_channel.hpp>

#include <cmath>

namespace each_channel_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;
using colour = std::array<int, 3>;

/// Shows what the link hands on.
struct verbatim {
    using input = sample_plane;

    static void encode(gray_view picture, bit_writer& out) {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            out.put_bytes(picture.row(y));
        }
    }
    static status decode(bit_reader& in, mutable_gray_view picture) {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            for (std::uint8_t& sample : picture.row(y)) {
                sample = static_cast<std::uint8_t>(in.get(8));
            }
        }
        return {};
    }
};

/// Loses the lowest bit.
struct evened : verbatim {
    static constexpr bool lossy = true;

    static void encode(gray_view picture, bit_writer& out) {
        gray_image even{picture};
        for (std::uint8_t& sample : even.pels()) {
            sample &= 0xFE;
        }
        verbatim::encode(even, out);
    }
};

/// Has a run-time value, and is reversible only if `undone` is the same.
struct shifted_red {
    int shift = 0;
    int undone = shift;

    [[nodiscard]] colour forward(colour pel, int /*levels*/) const {
        return {pel[0] + shift, pel[1], pel[2]};
    }
    [[nodiscard]] colour inverse(colour pel, int /*levels*/) const {
        return {pel[0] - undone, pel[1], pel[2]};
    }
};

using plain = each_channel<verbatim>;
using exact = each_channel<lossless_gray>;

template <class Result>
bool fails_with(const Result& outcome, errc code) {
    return !outcome && outcome.error().code == code;
}

TEST_CASE("The stream is the format, then each channel, with alpha as it was") {
    const multichannel_image rgba = image_of({10, 20, 50, 7, 255, 0, 0, 200}, {2, 1}, {4, 255});
    CHECK(encode<plain>(rgba) == bytes{4, 0, 255, 25, 255, 118, 127, 158, 128, 7, 200});
    CHECK(encode<each_channel<verbatim, no_colour_transform>>(rgba) ==
          bytes{4, 0, 255, 10, 255, 20, 0, 50, 0, 7, 200});

    const multichannel_image deep = image_of({0x0FF, 1, 0x100, 0x203}, {2, 1}, {2, 1000});
    CHECK(encode<plain>(deep) == bytes{2, 0x03, 0xE8, 0, 1, 0xFF, 0xFF, 0, 2, 1, 3});
}

TEST_CASE("One channel of 8 bits costs the gray pipeline's stream and three bytes") {
    const gray_image photo = scene({40, 30}, 1);
    bytes expected = encode<lossless_gray>(photo);
    expected.insert(expected.begin(), {1, 0, 255});
    CHECK(encode<exact>(multichannel_view::planar({photo.view()}, 255)) == expected);
}

TEST_CASE("An exact gray pipeline is exact at every depth, and the stream tells the format") {
    for (const multichannel_format format : awkward_formats()) {
        for (const extent size : {extent{1, 1}, extent{1, 5}, extent{19, 7}}) {
            CAPTURE(format.channels, format.maxval, size.width);
            const multichannel_image picture = channel_noise(size, format, 2);
            const auto decoded = decode<exact>(encode<exact>(picture), size);
            REQUIRE_OK(decoded);
            CHECK(*decoded == picture);
        }
    }
}

TEST_CASE("The layout changes neither the stream nor the memory around the samples") {
    const extent size{6, 4};
    const multichannel_format format{3, 200};
    const multichannel_image picture = channel_noise(size, format, 3);
    const bytes coded = encode<exact>(picture);

    // Bottom-up BGRX in 16 bits.
    std::vector<std::uint16_t> memory(100, 999);
    std::vector<std::uint16_t> expected = memory;
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            for (unsigned c = 0; c < 3; ++c) {
                expected[((3 - y) * 25) + (4 * x) + 2 - c] = picture(x, y, c);
            }
        }
    }
    const auto target = mutable_multichannel_view::strided(&memory[77], size, format, 4, -25, -1);
    REQUIRE_OK(decode_into<exact>(coded, target));
    CHECK(memory == expected);
    CHECK(encode<exact>(target) == coded);
}

TEST_CASE("A picture to fill must have the stream's format") {
    const bytes coded = encode<plain>(channel_noise({2, 2}, {3, 255}, 4));
    for (const multichannel_format other : {multichannel_format{4, 255}, {3, 254}, {7, 255}}) {
        multichannel_image target{{2, 2}, other};
        CHECK(fails_with(decode_into<plain>(coded, target), errc::invalid_argument));
    }
}

TEST_CASE("A sample above the maxval is an error at both ends") {
    const std::vector<std::uint16_t> samples{1, 2, 4096, 3};
    const auto picture = multichannel_view::interleaved(samples.data(), {2, 2}, {1, 4095});
    vector_sink sink;
    const status done = encode_to<plain>(picture, sink);
    CHECK(fails_with(done, errc::invalid_argument));
    CHECK(done.error().row == 1);
    CHECK(sink.bytes.empty());

    bit_writer after_a_stage;
    plain{}.encode(picture, after_a_stage);
    CHECK(fails_with(after_a_stage.finish(), errc::invalid_argument));

    CHECK(fails_with(decode<plain>(bytes{3, 0, 100, 5, 101, 5}, {1, 1}), errc::invalid_code));
    CHECK(fails_with(decode<plain>(bytes{1, 1, 0, 1, 0}, {1, 1}), errc::invalid_code));
}

TEST_CASE("Limits count channels and depth") {
    for (const multichannel_format format : awkward_formats()) {
        const bytes coded = encode<plain>(channel_noise({5, 2}, format, 5));
        const std::uint64_t needed = 10 * format.channels * (format.maxval > 255 ? 2U : 1U);
        CHECK(decode<plain>(coded, {5, 2}, limits{.max_page_bytes = needed}));
        CHECK(fails_with(decode<plain>(coded, {5, 2}, limits{.max_page_bytes = needed - 1}),
                         errc::limit_exceeded));
    }
    // This would take 8 GiB, where a gray picture of the size is allowed.
    CHECK(fails_with(decode<plain>(bytes{4, 255, 255}, {1 << 15, 1 << 15}), errc::limit_exceeded));
}

TEST_CASE("A multichannel picture with no pels has an empty stream") {
    const multichannel_image none{{0, 3}, {3, 1000}};
    const auto measured = measure<plain>(none);
    REQUIRE_OK(measured);
    CHECK(measured->bytes == 0);
}

TEST_CASE("A lossy pipeline keeps its bound in every channel") {
    using bounded = each_channel<near_lossless_gray<2>>;
    static_assert(lossy_policy<bounded> && !lossy_policy<exact>);
    const extent size{23, 9};
    for (const multichannel_format format : awkward_formats()) {
        CAPTURE(format.channels, format.maxval);
        const multichannel_image picture = channel_noise(size, format, 6);
        if (format.maxval > 255) {
            CHECK(fails_with(measure<bounded>(picture), errc::unsupported));
            CHECK(fails_with(decode<bounded>(encode<plain>(picture), size), errc::unsupported));
            continue;
        }
        const auto decoded = decode<bounded>(encode<bounded>(picture), size);
        REQUIRE_OK(decoded);
        int worst = 0;
        for (std::size_t i = 0; i < picture.samples8().size(); ++i) {
            worst = std::max(worst, std::abs(picture.samples8()[i] - decoded->samples8()[i]));
        }
        // Two levels of 255, in the picture's own and to the nearest.
        CHECK(worst == std::lround(2.0 * format.maxval / 255));
    }
}

TEST_CASE("measure counts a pel once, and its PSNR is over all channels") {
    const multichannel_image picture = image_of({1, 2, 4, 6, 8, 11}, {2, 1}, {3, 255});
    const auto measured = measure<each_channel<evened>>(picture);
    REQUIRE_OK(measured);
    CHECK(measured->bits_per_pel == 8 * (3 + 6) / 2.0);
    CHECK(measured->psnr_db == Approx(10 * std::log10(255.0 * 255 * 6 / 2)));

    const multichannel_image black{{1, 1}, {2, 1000}};
    CHECK(multichannel_plane::psnr(black, image_of({10, 10}, {1, 1}, {2, 1000})) == Approx(40));
}

TEST_CASE("A user's transform is checked for its values and its inverse") {
    using own = each_channel<verbatim, shifted_red>;
    const multichannel_image picture = channel_noise({4, 3}, {3, 1000}, 7);
    const own chain{.transform = {.shift = -5000}};
    const bytes coded = encode(picture, chain);
    const auto decoded = decode(coded, picture.size(), chain);
    REQUIRE_OK(decoded);
    CHECK(*decoded == picture);
    CHECK(fails_with(decode<own>(coded, picture.size()), errc::bad_table));

    vector_sink sink;
    const own broken{.transform = {.shift = 1, .undone = 2}};
    CHECK(fails_with(encode_to(picture, sink, broken), errc::invalid_argument));
}

TEST_CASE("Cut streams are errors, and damaged ones give no sample above the maxval") {
    const extent size{7, 4};
    const bytes coded = encode<exact>(channel_noise(size, {4, 1000}, 8));
    for (std::size_t length = 0; length < coded.size(); ++length) {
        CAPTURE(length);
        CHECK(fails_with(decode<exact>(std::span{coded}.first(length), size), errc::truncated));
    }
    for (std::size_t bit = 0; bit < 8 * coded.size(); ++bit) {
        bytes damaged = coded;
        damaged[bit / 8] ^= static_cast<std::uint8_t>(0x80U >> (bit % 8));
        const auto decoded = decode<exact>(damaged, size);
        CHECK((!decoded || decoded->view().check_samples()));
    }
    for (const bytes& header : {bytes{0, 0, 255, 0}, bytes{5, 0, 255, 0}, bytes{1, 0, 0, 0}}) {
        CHECK(fails_with(decode<plain>(header, {1, 1}), errc::bad_header));
    }
}

} // namespace each_channel_test
