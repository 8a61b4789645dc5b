#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/multichannel_pictures.hpp"

#include <catalogue.hpp>

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/lossless.hpp>

namespace lossless_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// `measure` fails unless the picture comes back exactly.
std::size_t bytes_of(const multichannel_view& picture) {
    const auto measured = find_pipeline(catalogue(), "lossless")->measure_channels(picture);
    REQUIRE(measured);
    return measured->bytes;
}

multichannel_image made_by(extent size, multichannel_format format, auto sample_at) {
    std::vector<std::uint16_t> samples;
    for (std::size_t pel = 0; pel < size.area(); ++pel) {
        for (unsigned c = 0; c < format.channels; ++c) {
            samples.push_back(
                static_cast<std::uint16_t>(sample_at(pel % size.width, pel / size.width, c)));
        }
    }
    return image_of(samples, size, format);
}

/// Keeps each channel's levels, row after row.
struct keeping_pass : detail::reading_pass {
    std::vector<std::vector<std::uint16_t>> channels;

    status store(unsigned c, std::size_t /*y*/, std::span<const std::uint16_t> levels) {
        channels[c].insert(channels[c].end(), levels.begin(), levels.end());
        return {};
    }
};

TEST_CASE("lossless keeps every format, and stores noise with four bytes more") {
    std::uint64_t seed = 0;
    for (const multichannel_format format : awkward_formats()) {
        CAPTURE(format.channels, format.maxval);
        for (const extent size : {extent{1, 1}, {5, 3}, {41, 36}}) {
            const std::uint64_t stored =
                4 + (((size.area() * format.channels * format.depth()) + 7) / 8);
            for (const auto make : {channel_scene, flat_colours, channel_noise}) {
                CHECK(bytes_of(make(size, format, ++seed)) <= stored);
            }
        }
    }
}

TEST_CASE("lossless is smaller than JPEG-LS on each photograph") {
    // As CharLS 2.4 codes them.
    const std::array<std::pair<const char*, std::size_t>, 4> peers{
        {{"astronaut", 120759}, {"camera", 123540}, {"chelsea", 65736}, {"coffee", 126360}}};
    for (const auto& [name, jpeg_ls] : peers) {
        const gray_image picture = photo(name);
        CHECK(bytes_of(multichannel_view::planar({picture.view()}, 255)) < jpeg_ls);
    }
}

TEST_CASE("lossless pays little for a channel that follows from the others, or for unused levels") {
    const gray_image one = scene({160, 120}, 1);
    const gray_image other = scene({160, 120}, 2);
    const std::size_t alone = bytes_of(multichannel_view::planar({one.view()}, 255));
    const std::size_t both = alone + bytes_of(multichannel_view::planar({other.view()}, 255));
    CHECK(bytes_of(multichannel_view::planar({one.view(), one.view(), one.view()}, 255)) <
          alone + 200);
    // Blue repeats green, which is coded two channels before it.
    CHECK(bytes_of(multichannel_view::planar({other.view(), one.view(), one.view()}, 255)) <
          both + (both / 50));
    const auto scaled = [&](std::size_t x, std::size_t y, unsigned /*c*/) {
        return 257 * one(x, y);
    };
    CHECK(bytes_of(made_by(one.size(), {1, 65535}, scaled)) < alone + 200);
}

TEST_CASE("The loop over bands of rows finds the plain loop's levels with every kernel set") {
    using setup = detail::channel_setup<gradient_adjusted_predictor, exact_quantizer>;
    const multichannel_image picture = channel_scene({41, 70}, {3, 1023}, 1);
    bit_writer unused;
    const auto policies = setup::send({}, {}, picture.view(), unused);
    REQUIRE(policies);
    const auto levels_from = [&](auto loop) {
        keeping_pass pass{{picture.view()}, std::vector<std::vector<std::uint16_t>>(3)};
        REQUIRE(loop.run(*policies, pass));
        return pass.channels;
    };
    const auto expected = levels_from(detail::scan_loop<2>{picture.size(), picture.format()});
    REQUIRE(expected.back().size() == picture.size().area());
    for (const kernels set : {kernels::portable, best_kernels()}) {
        CHECK(levels_from(detail::wavefront_loop<2>{picture.size(), picture.format(), set}) ==
              expected);
    }
}

TEST_CASE("least_squares_blend finds the weights of a linear process") {
    seeded_random random{1};
    plane<int> made{{400, 400}, 30000};
    for (std::size_t y = 1; y < made.height(); ++y) {
        for (std::size_t x = 1; x < made.width(); ++x) {
            made(x, y) = ((made(x - 1, y) + (3 * made(x, y - 1)) + 2) / 4) +
                         static_cast<int>(random.below(401)) - 200;
        }
    }
    const multichannel_image picture =
        made_by(made.size(), {2, 65535},
                [&](std::size_t x, std::size_t y, unsigned c) { return made(x, y) >> c; });
    using blend = least_squares_blend<previous_value, detail::sample_at<0, -1>>;
    bit_writer out;
    CHECK(blend::train_channel(picture, 0, out).weights[0] == Approx(192).margin(8));
    // The second channel is half the first, so half of any blend's error there is its error here.
    const auto [above, left_error, above_error, unused, also_unused] =
        blend::train_channel(picture, 1, out).weights;
    CHECK(left_error + above_error == Approx(128).margin(2));
    CHECK(2 * above_error == Approx(above).margin(2));
}

TEST_CASE("near_lossless_fast keeps its bound on every sample") {
    std::uint64_t seed = 0;
    for (const multichannel_format format : awkward_formats()) {
        for (const auto make : {channel_scene, flat_colours}) {
            const multichannel_image picture = make({41, 36}, format, ++seed);
            const auto back = decode<near_lossless_fast<2>>(encode<near_lossless_fast<2>>(picture),
                                                            picture.size());
            REQUIRE(back);
            const auto near = [](int a, int b) { return std::abs(a - b) <= 2; };
            CHECK(std::ranges::equal(back->samples8(), picture.samples8(), near));
            CHECK(std::ranges::equal(back->samples16(), picture.samples16(), near));
        }
    }
    // Steps of 5 save log2(5) bits on each sample of noise.
    const multichannel_image noisy = channel_scene({100, 100}, {1, 65535}, 1);
    const double saved =
        static_cast<double>(bytes_of(noisy) - encode<near_lossless_fast<2>>(noisy).size());
    CHECK(8 * saved / 10000 == Approx(std::log2(5)).margin(0.1));
}

} // namespace lossless_test
