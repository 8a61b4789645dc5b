#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/pictures.hpp"
#include "support/survey_aliases.hpp"

#include <pelpipe/presets/survey.hpp>

#include <cmath>
#include <map>

namespace survey_pcm_test {

using namespace pelpipe;
using namespace pelpipe::support;

const gray_image ramp = painted({256, 4}, [](int x, int) { return x; });

TEST_CASE("PCM is the top six bits of each sample, in binary or in Gray's code") {
    const gray_image picture = painted({4, 1}, [](int x, int) { return (81 * x) + 12; });
    CHECK(survey_stream("pcm", picture) == from_binary("000011 010111 101011 111111"));
    CHECK(survey_stream("pcm-gray-code", picture) == from_binary("000010 011100 111110 100000"));
    CHECK(through_survey("pcm", ramp) ==
          painted({256, 4}, [](int x, int) { return (x & ~3) + 2; }));
    CHECK(through_survey("pcm-gray-code", ramp) == through_survey("pcm", ramp));
}

TEST_CASE("Logarithmic PCM has five bits, and steps in proportion to the brightness") {
    CHECK(survey_figures("pcm-log", ramp).bits_per_pel == 5);
    const gray_image decoded = through_survey("pcm-log", ramp);
    std::map<int, int> widths;
    for (const std::uint8_t sample : decoded.row(0)) {
        ++widths[sample];
    }
    CHECK(widths.size() == 32);
    for (const auto& [output, width] : widths) {
        CHECK(width == Approx((output + 32) * std::log(9.0) / 32).margin(1.1));
    }
}

/// Roberts' total error E and tonal error D, with row y of the input holding the sample y.
std::pair<double, double> roberts_errors(const gray_image& decoded) {
    double total = 0;
    double tonal = 0;
    for (std::size_t y = 0; y < 256; ++y) {
        double sum = 0;
        for (const int sample : decoded.row(y)) {
            sum += sample - static_cast<double>(y);
            total += std::pow(sample - static_cast<double>(y), 2);
        }
        tonal += sum * sum / static_cast<double>(decoded.width());
    }
    const double least = 32.0 * 32 / 12 * static_cast<double>(decoded.size().area());
    return {total / least, tonal / least};
}

TEST_CASE("Roberts' three closed forms hold at three bits") {
    const gray_image flats = painted({2000, 256}, [](int, int y) { return y; });
    const auto check = [](const gray_image& decoded, double e, double d, double v) {
        const auto [total, tonal] = roberts_errors(decoded);
        CHECK(total == Approx(e).margin(0.015));
        CHECK(tonal == Approx(d).margin(0.015));
        CHECK(total - tonal == Approx(v).margin(0.015));
    };
    using straight = pipeline<survey::uniform<3>, survey::binary>;
    constexpr double step = 1.0 / 8;
    check(*decode<straight>(encode<straight>(flats), flats.size()), 1, 1, 0);
    check(through_survey("roberts-noise-left-in", flats), 2 - step, step, 2 * (1 - step));
    check(through_survey("roberts", flats), 1 + step, step, 1);
    CHECK(8 * survey_figures("roberts", flats).bytes == 32 + (3 * flats.size().area()));
}

/// False contours are the error that is left when the eye has averaged the grain away.
double banding(const gray_image& picture, const gray_image& decoded) {
    double energy = 0;
    for (std::size_t left = 0; left < picture.width(); left += 4) {
        int sum = 0;
        for (std::size_t pel = 0; pel < 4 * picture.height(); ++pel) {
            sum += decoded(left + (pel % 4), pel / 4) - picture(left + (pel % 4), pel / 4);
        }
        energy += sum * sum;
    }
    return energy;
}

TEST_CASE("Filtering and noise feedback leave fewer false contours at four bits") {
    using plain = pipeline<survey::uniform<4>, survey::binary>;
    seeded_random grain{1};
    const gray_image sky = painted(
        {640, 32}, [&](int x, int) { return 48 + (x / 4) + static_cast<int>(grain.below(7)); });
    const double before = banding(sky, *decode<plain>(encode<plain>(sky), sky.size()));
    for (const char* name : {"pcm-filtered", "pcm-noise-feedback"}) {
        CAPTURE(name);
        CHECK(survey_figures(name, sky).bits_per_pel == 4);
        CHECK(banding(sky, through_survey(name, sky)) < before / 4);
    }
    const gray_image chelsea = photo("chelsea");
    CHECK(survey_figures("pcm-filtered", chelsea).psnr_db > measure<plain>(chelsea)->psnr_db + 3);
}

TEST_CASE("A random scan scatters a burst of errors") {
    const gray_image flat{{200, 150}, 2};
    const auto damage = [&](const char* name) {
        std::vector<std::uint8_t> stream = survey_stream(name, flat);
        std::fill_n(stream.begin() + 6000, 150, std::uint8_t{0xFF});
        const gray_image decoded = survey_picture(name, stream, flat.size());
        CHECK(std::ranges::count(decoded.pels(), 254) == 200);
        std::map<std::size_t, int> by_block;
        for (std::size_t pel = 0; pel < decoded.pels().size(); ++pel) {
            if (decoded.pels()[pel] != 2) {
                ++by_block[(pel / 200 / 10 * 20) + (pel % 200 / 10)];
            }
        }
        return by_block.size();
    };
    CHECK(damage("pcm") == 20);
    // 200 independent errors would hit 146 of the 300 blocks.
    CHECK(damage("pcm-random-scan") > 120);
}

/// H(x | the `order` samples before it) for six-bit samples, straight from the definition.
double conditional_entropy(const gray_image& picture, std::size_t order) {
    std::vector<int> joint(std::size_t{64} << (6 * order));
    std::vector<int> contexts(joint.size() / 64);
    for (std::size_t y = 0; y < picture.height(); ++y) {
        std::size_t recent = 0;
        for (std::size_t x = 0; x < picture.width(); ++x) {
            recent = ((recent * 64) + (picture(x, y) / 4U)) % joint.size();
            joint[recent] += x >= order ? 1 : 0;
            contexts[recent / 64] += x >= order ? 1 : 0;
        }
    }
    return (entropy_bits(joint) - entropy_bits(contexts)) /
           static_cast<double>((picture.width() - order) * picture.height());
}

TEST_CASE("Statistical PCM reports the entropies of order 0, 1 and 2, and codes near them") {
    const gray_image picture = photo("coffee");
    const std::array by_order{survey_figures("pcm-huffman", picture),
                              survey_figures("schreiber-conditional", picture),
                              survey_figures("schreiber-second-order", picture)};
    for (std::size_t order = 0; order < 3; ++order) {
        CAPTURE(order);
        const measurement& figures = by_order[order];
        CHECK(figures.entropy_bits_per_pel ==
              Approx(conditional_entropy(picture, order)).margin(0.01));
        CHECK(figures.bits_per_pel > figures.entropy_bits_per_pel);
        // At order 2, the tables take much of the gain.
        CHECK(figures.bits_per_pel < figures.entropy_bits_per_pel + (order < 2 ? 0.15 : 0.5));
        CHECK(figures.psnr_db == survey_figures("pcm", picture).psnr_db);
    }
}

TEST_CASE("The entropy of DPCM's errors is near the conditional entropy of the samples") {
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        const double excess =
            survey_figures("dpcm", picture).entropy_bits_per_pel - conditional_entropy(picture, 1);
        CHECK(excess > 0);
        CHECK(excess < 0.5);
    }
}

TEST_CASE("count_errors counts each error once, and shows Harrison's fall in power") {
    // The first pel is predicted as 128, and that of a later row from the pel above it.
    error_histogram counted;
    count_errors(ramp, previous_value{}, counted);
    const std::map<int, std::uint64_t> expected{{-128, 1}, {0, 3}, {1, 4 * 255}};
    for (int error = -max_error; error <= max_error; ++error) {
        REQUIRE(counted[error] == (expected.contains(error) ? expected.at(error) : 0));
    }

    const gray_image camera = photo("camera");
    const auto variance = [&](auto predictor) {
        error_histogram errors;
        count_errors(camera, predictor, errors);
        double mean = 0;
        double square = 0;
        for (int error = -max_error; error <= max_error; ++error) {
            const double share =
                static_cast<double>(errors[error]) / static_cast<double>(camera.size().area());
            mean += share * error;
            square += share * error * error;
        }
        return square - (mean * mean);
    };
    CHECK(variance(previous_value{}) < variance(no_prediction{}) / 10);
}

/// Whether the predictor makes no error away from the border.
template <class Predictor>
bool foresees(const gray_image& picture, Predictor predictor = {}) {
    for (std::size_t y = 3; y < picture.height(); ++y) {
        for (std::size_t x = 3; x + 3 < picture.width(); ++x) {
            if (predictor({&picture(x, y), picture.stride(), x, y}) != picture(x, y)) {
                return false;
            }
        }
    }
    return true;
}

TEST_CASE("Each of Harrison's predictors is exact on its own kind of picture") {
    const std::vector<std::uint8_t> any = seeded_random{1}.bytes(128);
    const auto lines = [&](int across, int down) {
        return painted({20, 20}, [&](int x, int y) {
            const int line = 64 + (across * x) + (down * y);
            return any[static_cast<std::size_t>(line)];
        });
    };
    const gray_image tilted =
        painted({20, 20}, [](int x, int y) { return 99 + (7 * x) - (4 * y); });
    CHECK(foresees<previous_value>(lines(0, 1)));
    CHECK_FALSE(foresees<previous_value>(tilted));
    CHECK(foresees<survey::line_above>(lines(1, 0)));
    CHECK(foresees<survey::slope>(tilted));
    CHECK_FALSE(foresees<survey::slope>(lines(1, 0)));
    for (const gray_image& picture : {tilted, lines(0, 1), lines(1, 0)}) {
        CHECK(foresees<survey::planar>(picture));
        CHECK(foresees<survey::circular>(picture));
    }
    for (const gray_image& diagonal : {lines(1, 1), lines(1, -1)}) {
        CHECK_FALSE(foresees<survey::planar>(diagonal));
        CHECK(foresees<survey::circular>(diagonal));
    }
    CHECK(foresees<survey::detail::alternate_mode>(lines(0, 1)));
    CHECK(foresees<survey::detail::alternate_mode>(lines(1, 0)));
}

TEST_CASE("Least squares finds the weights that made a picture") {
    seeded_random random{3};
    gray_image field{{400, 60}, 128};
    for (std::size_t y = 1; y < field.height(); ++y) {
        for (std::size_t x = 1; x < field.width(); ++x) {
            const int sum =
                (6 * field(x - 1, y)) + (4 * field(x, y - 1)) - (2 * field(x - 1, y - 1));
            field(x, y) =
                static_cast<std::uint8_t>(((sum + 3 + static_cast<int>(random.below(2))) / 8) +
                                          static_cast<int>(random.below(7)) - 3);
        }
    }
    using trained = least_squares<{0, -1}, {-1, -1}, {-2, 0}>;
    bit_writer out;
    const std::array<int, 3> weights = trained::train(field, out).weights;
    CHECK(weights[0] == Approx(128).margin(6));
    CHECK(weights[1] == Approx(-64).margin(6));
    CHECK(weights[2] == Approx(0).margin(6));
    CHECK(out.position() == 33);
}

TEST_CASE("Eight levels take three bits, and have about Graham's entropy of 2.1 to 2.64") {
    for (const std::string_view name : photo_names) {
        CAPTURE(name);
        const gray_image picture = photo(name);
        const measurement graham = survey_figures("graham-dpcm", picture);
        CHECK(graham.bits_per_pel == Approx(3).margin(0.001));
        CHECK(graham.entropy_bits_per_pel > 2.0);
        CHECK(graham.entropy_bits_per_pel < 2.64);
        CHECK(survey_figures("graham-alternate", picture).psnr_db > graham.psnr_db);
        const measurement oneal = survey_figures("oneal", picture);
        CHECK(oneal.bits_per_pel == Approx(3).margin(0.002));
        CHECK(oneal.psnr_db > graham.psnr_db);
        const measurement oliver = survey_figures("oliver", picture);
        CHECK(oliver.psnr_db == graham.psnr_db);
        CHECK(oliver.bits_per_pel == Approx(graham.entropy_bits_per_pel).margin(0.15));
    }
}

} // namespace survey_pcm_test
