#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/level_bytes.hpp"
#include "support/pictures.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/log_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <algorithm>
#include <cmath>
#include <functional>

namespace dpcm_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Predictor, class Quantizer>
using bare = pipeline<dpcm<Predictor, Quantizer>, level_bytes>;

using abc = linear_predictor<4, {2, -1, 0}, {1, 0, -1}, {1, 1, -1}>;
using circular = linear_predictor<1, {1, -1, 0}, {-1, -2, -1}, {1, -2, -2}, {-1, -1, -3},
                                  {1, 0, -3}, {-1, 1, -2}, {1, 1, -1}>;
using seven = fixed_quantizer<symmetric_quantizer<7>({4, 13, 30}, {0, 8, 20, 44})>;

struct users_quantizer {
    static constexpr bool lossy = true;
    int step = 6;

    static unsigned levels() { return 3; }
    [[nodiscard]] int quantize(int error) const { return std::clamp(error / step, -1, 1) + 1; }
    [[nodiscard]] int restore(unsigned level) const {
        return 2 * step * (static_cast<int>(level) - 1);
    }
};

struct users_dither {
    static constexpr bool lossy = true;

    static int noise(std::size_t x, std::size_t y) { return static_cast<int>((x + 3 * y) % 8); }
    static unsigned levels() { return 65; }
    static int quantize(int value, std::size_t x, std::size_t y) {
        return (value + 256 + noise(x, y)) / 8;
    }
    static int restore(unsigned level, std::size_t x, std::size_t y) {
        return (8 * static_cast<int>(level)) - 252 - noise(x, y);
    }
};

/// Sends the first sample, and guesses it everywhere.
struct users_trained_predictor {
    struct constant {
        static constexpr int reach = 0;
        int value;
        int operator()(sample_window /*window*/) const { return value; }
    };
    static constant train(gray_view picture, bit_writer& out) {
        out.put(picture(0, 0), 8);
        return {picture(0, 0)};
    }
    static result<constant> read(bit_reader& in) { return constant{static_cast<int>(in.get(8))}; }
};

using neighbours = std::function<int(int, int)>;

struct modelled {
    gray_image levels;
    gray_image rebuilt;
};

/// DPCM a pel at a time, with the border rule of the docs.
modelled model(const gray_image& picture, const std::function<int(const neighbours&)>& predict,
               const std::function<std::pair<int, int>(int, std::size_t, std::size_t)>& quantize) {
    modelled made{picture, picture};
    const auto at = [&](int x, int y) -> int {
        y = std::max(x < 0 ? y - 1 : y, 0);
        x = std::clamp(x, 0, static_cast<int>(picture.width()) - 1);
        return made.rebuilt(static_cast<std::size_t>(x), static_cast<std::size_t>(y));
    };
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            const neighbours s = [&](int dx, int dy) {
                return at(static_cast<int>(x) + dx, static_cast<int>(y) + dy);
            };
            const int first_row = x == 0 ? 128 : s(-1, 0);
            const int guess = y == 0 ? first_row : std::clamp(predict(s), 0, 255);
            const auto [level, restored] = quantize(picture(x, y) - guess, x, y);
            made.levels(x, y) = static_cast<std::uint8_t>(level);
            made.rebuilt(x, y) = static_cast<std::uint8_t>(std::clamp(guess + restored, 0, 255));
        }
    }
    return made;
}

template <class Predictor, class Quantizer>
void check_against(const std::function<int(const neighbours&)>& predict,
                   const std::function<std::pair<int, int>(int, std::size_t, std::size_t)>& rule) {
    std::vector<gray_image> pictures = awkward_gray_pictures();
    for (std::size_t width = 1; width < 20; ++width) {
        pictures.push_back(scene({width, 1 + (width * 7 % 11)}, width));
    }
    for (const gray_image& picture : pictures) {
        CAPTURE(picture.width(), picture.height());
        const modelled expected = model(picture, predict, rule);
        const auto coded = encode<bare<Predictor, Quantizer>>(picture);
        REQUIRE(std::ranges::equal(coded, expected.levels.pels()));
        REQUIRE((*decode<bare<Predictor, Quantizer>>(coded, picture.size()) == expected.rebuilt));
    }
}

template <class Predictor>
void check_every_quantizer(const std::function<int(const neighbours&)>& predict) {
    check_against<Predictor, seven>(predict, [](int error, std::size_t, std::size_t) {
        const int size = std::abs(error);
        const int rank = (size >= 4 ? 1 : 0) + (size >= 13 ? 1 : 0) + (size >= 30 ? 1 : 0);
        const int output = std::array{0, 8, 20, 44}[static_cast<std::size_t>(rank)];
        return error < 0 ? std::pair{3 - rank, -output} : std::pair{3 + rank, output};
    });
    check_against<Predictor, exact_quantizer>(predict, [](int error, std::size_t, std::size_t) {
        const int wrapped = ((error + 384) % 256) - 128;
        return std::pair{wrapped < 0 ? (-2 * wrapped) - 1 : 2 * wrapped, error};
    });
    check_against<Predictor, users_dither>(predict, [](int error, std::size_t x, std::size_t y) {
        const int level = users_dither::quantize(error, x, y);
        return std::pair{level, users_dither::restore(static_cast<unsigned>(level), x, y)};
    });
}

TEST_CASE("DPCM gives the levels and the picture of a plain model, whatever its policies") {
    check_every_quantizer<abc>([](const neighbours& s) {
        return static_cast<int>(std::lround((0.5 * s(-1, 0)) + (0.25 * (s(0, -1) + s(1, -1)))));
    });
    check_every_quantizer<circular>([](const neighbours& s) {
        return s(-1, 0) - s(-2, -1) + s(-2, -2) - s(-1, -3) + s(0, -3) - s(1, -2) + s(1, -1);
    });
    check_every_quantizer<median_predictor>([](const neighbours& s) {
        std::array three{s(-1, 0), s(0, -1), s(-1, 0) + s(0, -1) - s(-1, -1)};
        std::ranges::sort(three);
        return three[1];
    });
}

TEST_CASE("DPCM reports the entropy of its levels") {
    const auto measured = measure<bare<abc, seven>>(photo("camera"));
    REQUIRE_OK(measured);
    CHECK(measured->entropy_bits_per_pel == Approx(1.77).margin(0.03));
    CHECK(measured->psnr_db == Approx(36.6).margin(0.2));
}

TEST_CASE("DPCM with no prediction is PCM") {
    using halves = fixed_quantizer<table_quantizer<2>{{128}, {64, 192}}>;
    const gray_image picture = scene({31, 9}, 1);
    const auto coded = encode<bare<no_prediction, halves>>(picture);
    CHECK(std::ranges::equal(coded, picture.pels(), {}, {}, [](int pel) { return pel / 128; }));
}

TEST_CASE("A quantizer's run-time values reach DPCM") {
    const bare<previous_value, users_quantizer> chain{{.quantizer = {.step = 10}}, {}};
    const gray_image white{{4, 1}, 255};
    const auto decoded = decode(encode(white, chain), white.size(), {}, chain);
    CHECK(std::ranges::equal(decoded->pels(), std::array{148, 168, 188, 208}));
}

TEST_CASE("Trained DPCM policies travel in the stream") {
    using chain = bare<users_trained_predictor, lloyd_max<8>>;
    gray_image picture{{8, 1}};
    std::ranges::copy(std::array<std::uint8_t, 8>{9, 0, 255, 77, 31, 120, 160, 200},
                      picture.data());
    auto coded = encode<chain>(picture);
    CHECK(coded.size() == 1 + 9 + 8);
    CHECK((*decode<chain>(coded, picture.size()) == picture));

    coded[1] = 0xFF;
    CHECK(decode<chain>(coded, picture.size()).error().code == errc::bad_table);
}

TEST_CASE("DPCM refuses a quantizer that leaves its levels") {
    struct wayward : users_quantizer {
        static unsigned levels() { return 2; }
    };
    CHECK(measure<bare<previous_value, wayward>>(scene({9, 9}, 1)).error().code ==
          errc::invalid_argument);
}

TEST_CASE("DPCM refuses a quantizer with outputs of one sign") {
    STATIC_REQUIRE(detail::known_to_lack_a_sign<log_quantizer<16>>);
    const gray_image picture = scene({40, 30}, 1);
    CHECK(measure<bare<previous_value, dithered<uniform_quantizer<16>>>>(picture).error().code ==
          errc::invalid_argument);
    CHECK(measure<bare<previous_value, table_quantizer<7>>>(picture).error().code ==
          errc::invalid_argument);
    CHECK(measure<bare<previous_value, dithered<signed_uniform_quantizer<2, 16>>>>(picture));
}

TEST_CASE("The signed uniform quantizer keeps DPCM within half a step") {
    using five = signed_uniform_quantizer<5, 3>;
    CHECK(std::array{five::restore(0), five::restore(2), five::restore(4)} == std::array{-6, 0, 6});
    CHECK(std::array{five::quantize(-2), five::quantize(-1), five::quantize(1),
                     five::quantize(2)} == std::array{1U, 2U, 2U, 3U});
    using chain = bare<previous_value, signed_uniform_quantizer<16>>;
    for (const gray_image& picture : awkward_gray_pictures()) {
        const gray_image back = *decode<chain>(encode<chain>(picture), picture.size());
        CHECK(std::ranges::equal(picture.pels(), back.pels(),
                                 [](int a, int b) { return std::abs(a - b) <= 16; }));
    }
}

TEST_CASE("A sample window unpacks into its four values") {
    const std::uint8_t sample = 0;
    sample_window window{&sample, 5, 6, 7};
    const auto [here, stride, x, y] = window;
    CHECK((here == &sample && stride == 5 && x == 6 && y == 7));
    auto& [same_here, same_stride, same_x, same_y] = window;
    ++same_x;
    CHECK(window.x == 7);
}

} // namespace dpcm_test
