#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/files.hpp"
#include "support/multichannel_pictures.hpp"

#include <pelpipe/coders/wavelet_coder.hpp>
#include <pelpipe/io/pnm.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <cmath>

namespace wavelet_coder_test {

using namespace pelpipe;
using namespace pelpipe::support;
namespace wavelets = detail::wavelets;

TEST_CASE("The lifting steps are the filters of T.800, and undo each other") {
    // The 9/7 analysis filters, from the middle out, without the scaling by K.
    constexpr double k = 1.230174;
    const std::array<double, 5> low{0.602949 * k, 0.266864 * k, -0.078223 * k, -0.016864 * k,
                                    0.026749 * k};
    const std::array<double, 5> high{1.115087 / k, -0.591272 / k, -0.057544 / k, 0.091272 / k, 0};
    for (const std::size_t spike : {std::size_t{10}, std::size_t{11}}) {
        wavelets::coefficients line{{21, 1}};
        line(spike, 0) = 100'000;
        for (const wavelets::lifting_step step : wavelets::lifting_steps) {
            wavelets::lift<>(line, 1, step, 1);
        }
        for (std::size_t away = 0; away < low.size(); ++away) {
            const double wanted = (spike + away) % 2 == 0 ? low[away] : high[away];
            CHECK(line(spike + away, 0) / 1e5 == Approx(wanted).margin(5e-4));
            CHECK(line(spike + away, 0) == line(spike - away, 0));
        }
    }
    for (const extent size : {extent{1, 1}, extent{2, 300}, extent{259, 3}, extent{37, 40}}) {
        const auto original = wavelets::components_of<>(channel_noise(size, {1, 65535}, 1))[0];
        wavelets::coefficients values = original;
        wavelets::transform<>(values);
        wavelets::transform_back<>(values);
        CHECK(values == original);
    }
}

TEST_CASE("The wavelet coder's error on noise is that of its step, in every format") {
    for (const multichannel_format format : awkward_formats()) {
        CAPTURE(format.channels, format.maxval);
        const multichannel_image picture = channel_noise({33, 27}, format, 2);
        const auto back =
            decode<wavelet_coder<>>(encode(picture.view(), wavelet_coder<>{4}), picture.size());
        REQUIRE_OK(back);
        // A quantizer that rounds up from 0.65 has a mean squared error of 0.106 steps squared. A
        // colour has up to three such errors, and the samples are rounded again.
        const double error = 0.106 * 4 * 4 * (format.channels >= 3 ? 3 : 1);
        CHECK(multichannel_plane::psnr(picture, *back) > 10 * std::log10(255 * 255 / (2 * error)));
    }
}

TEST_CASE("The wavelet coder is closer to a photograph than libjpeg is with more bytes") {
    SKIP_UNLESS(has_program("pnmtojpeg"), "netpbm");
    const scratch_folder folder;
    const gray_image tones = photo("chelsea");
    const auto view = multichannel_view::interleaved(tones.data(), tones.size(), {});
    vector_sink file;
    REQUIRE_OK(write_pnm(tones.view(), file));
    write_file(folder / "a.pgm", file.bytes);
    const auto theirs = folder.run("pnmtojpeg -optimize -quality 50 a.pgm > a.jpg && "
                                   "jpegtopnm a.jpg | pnmpsnr -machine a.pgm -");
    REQUIRE(theirs.status == 0);
    const std::vector<std::uint8_t> coded = encode(view, wavelet_coder<>{14});
    CHECK(coded.size() < read_file(folder / "a.jpg").size());
    CHECK(multichannel_plane::psnr(view, *decode<wavelet_coder<>>(coded, tones.size())) >
          std::stod(theirs.out));
}

TEST_CASE("The wavelet coder refuses a wrong step and a damaged stream") {
    const multichannel_image picture = channel_scene({40, 30}, {3, 255}, 3);
    for (const unsigned step : {0U, 256U}) {
        vector_sink sink;
        bit_writer out{sink};
        wavelet_coder<>{step}.encode(picture, out);
        CHECK(out.finish().error().code == errc::invalid_argument);
    }
    const std::vector<std::uint8_t> coded = encode(picture.view(), wavelet_coder<>{1});
    seeded_random random{4};
    for (int trial = 0; trial < 40; ++trial) {
        std::vector<std::uint8_t> damaged = coded;
        const std::size_t at = 4 + random.below(coded.size() - 4);
        if (trial % 2 == 0) {
            damaged.resize(at);
        } else {
            damaged[at] ^= 0x55;
        }
        CHECK_FALSE(decode<wavelet_coder<>>(damaged, picture.size()));
    }
}

} // namespace wavelet_coder_test
