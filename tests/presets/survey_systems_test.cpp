#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/pictures.hpp"
#include "support/survey_aliases.hpp"
#include "support/survey_claims.hpp"

#include <pelpipe/coders/elastic_buffer.hpp>
#include <pelpipe/presets/survey.hpp>

#include <cmath>
#include <map>
#include <numbers>

namespace survey_systems_test {

using namespace pelpipe;
using namespace pelpipe::support;

int worst_error(const gray_image& a, const gray_image& b) {
    int worst = 0;
    for (std::size_t i = 0; i < a.pels().size(); ++i) {
        worst = std::max(worst, std::abs(a.pels()[i] - b.pels()[i]));
    }
    return worst;
}

// Thresholds that the survey omits were fitted to its rates on these very photographs. So this
// guards against change, and is no evidence that the survey's rates are met on other pictures.
TEST_CASE("Regression: on the four photos each alias keeps its standing to the survey's rate") {
    CHECK(std::ranges::count_if(catalogue(), [](const any_pipeline& chain) {
              return chain.name().starts_with("survey-") && chain.input() == picture_type::gray;
          }) == std::ssize(survey_claims));
    std::vector<gray_image> photos(photo_names.size());
    std::ranges::transform(photo_names, photos.begin(), photo);
    for (const survey_claim& claim : survey_claims) {
        CAPTURE(claim.alias);
        std::vector<double> rates;
        for (const gray_image& picture : photos) {
            const measurement figures = survey_figures(claim.alias, picture);
            CHECK(figures.psnr_db >= 22);
            rates.push_back(figures.bits_per_pel);
        }
        const auto [least, most] = std::ranges::minmax(rates);
        if (claim.bits_per_pel == 0) {
            CHECK(most < 6);
        } else if (claim.ours == standing::floor) {
            CHECK(least > claim.bits_per_pel);
        } else {
            CHECK((most <= rate_margin * claim.bits_per_pel) == (claim.ours == standing::near));
        }
    }
}

TEST_CASE("Half the sampling rate takes half the bits, and keeps a slope") {
    const gray_image slope = painted({60, 8}, [](int x, int) { return 4 * x; });
    CHECK(survey_figures("pcm-half-rate", slope).bits_per_pel == 3);
    CHECK(worst_error(through_survey("pcm-half-rate", slope), slope) <= 2);
}

TEST_CASE("Kretzmer's bands cost what their rates and word lengths add up to") {
    const gray_image picture = photo("camera");
    CHECK(survey_figures("kretzmer-two-band", picture).bits_per_pel == (7.0 / 8) + 3);
    const measurement plain = survey_figures("kretzmer-four-band-plain", picture);
    CHECK(plain.bits_per_pel == (7.0 / 8) + (4.0 / 4) + (3.0 / 2) + 2);
    const measurement four = survey_figures("kretzmer-four-band", picture);
    CHECK(four.psnr_db == plain.psnr_db);
    CHECK(four.bits_per_pel < plain.bits_per_pel);
    CHECK(four.bits_per_pel > (7.0 / 8) + 3);

    // A gentle slope has no highs, so it comes back far finer than three bits would give it.
    const gray_image sky = painted({256, 4}, [](int x, int) { return x; });
    CHECK(worst_error(through_survey("kretzmer-two-band", sky), sky) <= 4);
    CHECK(worst_error(through_survey("kretzmer-four-band", sky), sky) <= 4);
}

TEST_CASE("Cherry sends nine bits for each run of 1, 2, 4 or 10, and never beats 7.8 to 1") {
    const gray_image two_runs = painted({18, 1}, [](int x, int) { return x < 17 ? 6 : 254; });
    CHECK(survey_stream("cherry", two_runs) ==
          from_binary("0000011 11  0000011 10  0000011 01  0000011 00  1111111 00"));
    const gray_image flat{{800, 10}, 77};
    CHECK(7 / survey_figures("cherry", flat).bits_per_pel == Approx(70.0 / 9));
    for (const gray_image& picture : awkward_gray_pictures()) {
        CHECK(7 / survey_figures("cherry", picture).bits_per_pel < 7.8);
    }
}

TEST_CASE("Cherry's buffer runs dry on long runs and overflows on short ones") {
    const elastic_buffer buffer{.capacity = 30, .pels_per_slot = 4};
    const buffer_traffic flat =
        *buffer.traffic(gray_image{{400, 1}}, survey::detail::cherry_runs{});
    CHECK(flat.runs == 40);
    CHECK(flat.slots == 100);
    CHECK(flat.underflows == 60);
    CHECK(flat.overflows == 0);

    const gray_image busy = painted({400, 1}, [](int x, int) { return x % 2; });
    const buffer_traffic crowded = *buffer.traffic(busy, survey::detail::cherry_runs{});
    CHECK(crowded.underflows == 0);
    CHECK(crowded.overflows == 400 - 100 - 29);
    CHECK_FALSE(elastic_buffer{.pels_per_slot = 0}.traffic(busy, survey::detail::cherry_runs{}));
}

TEST_CASE("Wyle sends a run's level first, and then the word that he has for two-level runs") {
    // Runs of 3, 6 and 1100.
    gray_image row{{1109, 1}, 248};
    std::fill_n(std::fill_n(row.data(), 3, 8), 6, 88);
    CHECK(survey_stream("wyle-gray", row) ==
          from_binary("0000 0 10  0101 10 01  1111 1111111110 0001001011"));
    CHECK(through_survey("wyle-gray", row) == row);
}

TEST_CASE("Kubba's test finds the runs that noise hides from a plain tolerance") {
    const gray_image clean =
        painted({320, 40}, [](int x, int) { return x / 32 % 2 == 0 ? 80 : 130; });
    seeded_random random{5};
    const gray_image noisy = painted(clean.size(), [&](int x, int) {
        const std::size_t bell = random.below(10) + random.below(11) + random.below(10);
        return clean(static_cast<std::size_t>(x), 0) + static_cast<int>(bell) - 14;
    });
    const double true_runs = 10 * 40;
    const auto runs_in = [&](const char* name) {
        const gray_image decoded = through_survey(name, noisy);
        return static_cast<double>(elastic_buffer{}.traffic(decoded, runs_up_to<320>{})->runs);
    };
    CHECK(runs_in("kubba") < 1.15 * true_runs);
    CHECK(runs_in("cherry") > 2 * true_runs);
    CHECK(psnr(through_survey("kubba", noisy), clean) > psnr(noisy, clean) + 9);
}

TEST_CASE("Gouriet pays for changes of brightness, and Newell and Geddes every 20 pels too") {
    const auto stairs = [](int tread) {
        return painted({4 * tread, 8}, [=](int x, int) { return 2 + (x / tread * 80); });
    };
    CHECK(through_survey("gouriet", stairs(200)) == stairs(200));
    CHECK(survey_figures("gouriet", stairs(200)).entropy_bits_per_pel == Approx(2.0 / 200));
    CHECK(through_survey("newell-geddes", stairs(200)) == stairs(200));
    CHECK(survey_figures("newell-geddes", stairs(20)).bits_per_pel == Approx(11.0 / 20));
    CHECK(survey_figures("newell-geddes", stairs(21)).bits_per_pel == Approx(22.0 / 21));
    CHECK(survey_figures("newell-geddes", stairs(200)).bits_per_pel == Approx(11.0 / 20));
}

TEST_CASE("Gouriet's own system sends the quantized signal, at the entropy of its changes") {
    const gray_image picture = photo("camera");
    for (const char* name : {"gouriet-plain", "newell-geddes-plain"}) {
        CHECK((through_survey(name, picture) == through_survey("pcm", picture)));
    }
    std::vector<int> brightnesses(64);
    std::vector<int> distances(picture.width() + 1);
    double pulses = 0; // With a distance of at most 20.
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t last = 0, x = 1; x <= picture.width(); ++x) {
            if (x == picture.width() || picture(x, y) / 4 != picture(last, y) / 4) {
                ++brightnesses[picture(last, y) / 4];
                ++distances[x - last];
                pulses += std::ceil(static_cast<double>(x - last) / 20);
                last = x;
            }
        }
    }
    const auto pels = static_cast<double>(picture.size().area());
    const double entropy = (entropy_bits(brightnesses) + entropy_bits(distances)) / pels;
    const measurement gouriet = survey_figures("gouriet-plain", picture);
    CHECK(gouriet.entropy_bits_per_pel == Approx(entropy));
    // Gallager's bound: a Huffman word wastes less than the largest probability plus 0.086 bits.
    const double waste =
        std::ranges::max(brightnesses) + std::ranges::max(distances) + (2 * 0.086 * pulses);
    CHECK(gouriet.bits_per_pel > entropy);
    CHECK(gouriet.bits_per_pel < entropy + (waste / pels));
    CHECK(survey_figures("newell-geddes-plain", picture).bits_per_pel ==
          Approx(11 * pulses / pels).margin(8 / pels));
}

TEST_CASE("Newell and Geddes's 13 levels widen toward white, and a run takes 4 bits and 5") {
    const gray_image ramp = painted({256, 1}, [](int x, int) { return x; });
    const gray_image decoded = through_survey("newell-geddes-13", ramp);
    std::map<int, int> widths;
    for (const std::uint8_t sample : decoded.pels()) {
        ++widths[sample];
    }
    CHECK(widths.size() == 13);
    for (const auto& [output, width] : widths) {
        CHECK(width == Approx((output + 32) * std::log(9.0) / 13).margin(1.1));
    }
    CHECK(survey_stream("newell-geddes-13", gray_image{{23, 1}, 255}) ==
          from_binary("1100 10011  1100 00010"));
}

TEST_CASE("A step is rebuilt as a step") {
    for (int edge = 24; edge < 32; ++edge) {
        CAPTURE(edge);
        const auto step = [=](int height) {
            return painted({64, 16}, [=](int x, int) { return x < edge ? 30 : 30 + height; });
        };
        const auto jump = [&](const char* name, int height) {
            const gray_image decoded = through_survey(name, step(height));
            const auto x = static_cast<std::size_t>(edge);
            return decoded(x, 8) - decoded(x - 1, 8);
        };
        // For a height that the quantizer has, only the six bits of the lows are to blame.
        CHECK(worst_error(through_survey("synthetic-highs", step(128)), step(128)) <= 2);
        CHECK(worst_error(through_survey("graham-contour", step(124)), step(124)) <= 4);
        CHECK(worst_error(through_survey("graham-contour-laplacian", step(124)), step(124)) <= 4);
        for (const int height : {50, 100, 150}) {
            CHECK(jump("synthetic-highs", height) == Approx(height).epsilon(0.25));
            CHECK(jump("graham-contour", height) == Approx(height).epsilon(0.25));
        }
        CHECK(jump("schreiber-knapp", 150) == Approx(150).epsilon(0.25));
    }
}

TEST_CASE("Schreiber and Knapp spend three bits and five on each run of the highs") {
    CHECK(survey_figures("schreiber-knapp", gray_image{{64, 4}, 90}).bits_per_pel ==
          (6.0 / 8) + (8.0 / 32));
}

TEST_CASE("Newell and Geddes's dual mode has the same highs, in runs of at most 20") {
    CHECK(survey_figures("newell-geddes-dual", gray_image{{160, 4}, 90}).bits_per_pel ==
          Approx((6.0 / 8) + (8.0 / 20)));
    const gray_image picture = photo("coffee");
    CHECK((through_survey("newell-geddes-dual", picture) ==
           through_survey("schreiber-knapp", picture)));
}

TEST_CASE("Julesz sends the ends of straight lines, and coarsely where they crowd") {
    const gray_image edge = painted({12, 1}, [](int x, int) { return x < 5 ? 10 + (4 * x) : 200; });
    CHECK(survey_stream("julesz", edge) ==
          from_binary("000010  0011 000110  0000 1100  0101 110010"));
    const gray_image slope = painted({49, 2}, [](int x, int) { return 2 + (4 * x); });
    CHECK(through_survey("julesz", slope) == slope);
    CHECK(survey_stream("julesz", slope).size() == 2 * (6 + (3 * 10)) / 8);

    // No difference of neighbours reaches a threshold, so only the drift can find this peak.
    const gray_image roof =
        painted({17, 1}, [](int x, int) { return 102 - (8 * std::abs(x - 8)); });
    CHECK(through_survey("julesz", roof) == roof);
}

TEST_CASE("Julesz's second thresholds pass over edges up to 5%, and drifts up to 7.2%") {
    // With no knot between its ends a row is 6 + 4 + 6 bits, and each more adds a byte or two.
    const auto is_one_line = [](const char* name, const gray_image& row) {
        return survey_stream(name, row).size() == 2;
    };
    const auto step = [](int height) {
        return painted({17, 1}, [=](int x, int) { return x < 8 ? 100 : 100 + height; });
    };
    const auto roof = [](int height) {
        return painted({17, 1}, [=](int x, int) { return 100 - (height * std::abs(x - 8) / 8); });
    };
    // Every rise is above the small threshold, so only the large one can mark the steeper.
    const auto steep = [](int rise) {
        return painted({5, 1}, [=](int x, int) { return (20 * x) + (x < 3 ? 0 : rise - 20); });
    };
    for (const auto& [name, edge, drift] :
         {std::tuple{"julesz", 3.6, 5.0}, std::tuple{"julesz-coarse", 5.0, 7.2}}) {
        CAPTURE(name);
        const auto of_white = [](double percent) {
            return static_cast<int>(std::lround(255 * percent / 100));
        };
        CHECK(is_one_line(name, step(of_white(edge))));
        CHECK_FALSE(is_one_line(name, step(of_white(edge) + 1)));
        CHECK(is_one_line(name, steep(of_white(10))));
        CHECK_FALSE(is_one_line(name, steep(of_white(10) + 1)));
        CHECK(is_one_line(name, roof(of_white(drift))));
        CHECK_FALSE(is_one_line(name, roof(of_white(drift) + 1)));
    }
}

TEST_CASE("A statistical code for Julesz's distances gains what he found") {
    const gray_image picture = photo("coffee");
    const measurement fixed = survey_figures("julesz", picture);
    const measurement coded = survey_figures("julesz-statistical", picture);
    CHECK(coded.psnr_db == fixed.psnr_db);
    CHECK(fixed.bits_per_pel / coded.bits_per_pel == Approx(2.9 / 2.4).epsilon(0.1));
    CHECK(coded.bits_per_pel == Approx(fixed.entropy_bits_per_pel).epsilon(0.02));
}

TEST_CASE("Gabor and Hill send half the lines, and keep a slanting edge sharp") {
    const gray_image wedge =
        painted({64, 21}, [](int x, int y) { return x < 8 + (2 * y) ? 40 : 200; });
    CHECK(worst_error(through_survey("gabor-hill", wedge), wedge) <= 2);
    const gray_image camera = photo("camera");
    CHECK(survey_figures("gabor-hill", camera).bits_per_pel ==
          Approx(survey_figures("julesz", camera).bits_per_pel / 2).epsilon(0.02));
}

template <class Operator>
contour_budget budget_of(gray_view picture) {
    const survey::detail::contour_edges<Operator> stage;
    return survey::detail::contours<Operator>{}.budget({*stage.symbols(picture), stage.alphabet()});
}

TEST_CASE("Graham's contours start with 24 bits, and go on with about 5.8 a point") {
    const gray_image picture{photo("astronaut").view().crop(100, 20, {256, 256})};
    const contour_budget bits = budget_of<gradient_edges>(picture);
    CHECK(bits.contours > 100);
    CHECK(bits.start_bits == 24 * bits.contours);
    const auto changes =
        static_cast<double>(bits.heading_bits + bits.direction_bits + bits.magnitude_bits);
    CHECK(changes / static_cast<double>(bits.points - bits.contours) == Approx(5.8).margin(1));

    const double lows = 32 * 32 * 6;
    const double rest = (8 * static_cast<double>(survey_stream("graham-contour", picture).size())) -
                        lows - changes - static_cast<double>(bits.start_bits);
    CHECK(rest > 0);
    CHECK(rest < 150); // Three tables and the count of contours.

    // Words of fixed length take 3 + 3 + 2 bits a point, and 3 to end a contour. 17 bits count
    // them.
    const std::uint64_t plain = 17 + (27 * bits.contours) + (8 * (bits.points - bits.contours));
    CHECK(survey_stream("graham-contour-plain", picture).size() == (32 * 32 * 6 + plain + 7) / 8);
}

TEST_CASE("The Laplacian marks both sides of a contour, and so twice the points") {
    const gray_image disc =
        painted({64, 64}, [](int x, int y) { return std::hypot(x - 32, y - 32) < 20 ? 160 : 60; });
    const auto ratio = static_cast<double>(budget_of<laplacian_edges>(disc).points) /
                       static_cast<double>(budget_of<gradient_edges>(disc).points);
    CHECK(ratio == Approx(2).margin(0.4));
}

TEST_CASE("Cheydleur's syllables cost the same for a stroke of any length") {
    const auto bytes = [](std::size_t rows, auto left, auto width) {
        bilevel_image page{{3000, rows}};
        for (std::size_t y = 0; y < rows; ++y) {
            for (std::size_t x = 0; x < width(y); ++x) {
                page.set(left(y) + x, y, true);
            }
        }
        return survey_alias("cheydleur").measure(page.view())->bytes;
    };
    const auto slanting = [](std::size_t y) { return 2 * y; };
    const auto widening = [](std::size_t y) { return 3 + y; };
    CHECK(bytes(900, slanting, widening) <= bytes(9, slanting, widening) + 3);
    const auto parabola = [](std::size_t y) { return y * (y + 1) / 2; };
    const auto broad = [](std::size_t) { return std::size_t{20}; };
    CHECK(bytes(16, parabola, broad) <= bytes(6, parabola, broad) + 2);
}

TEST_CASE("Cheydleur's gray contours cost the same at any length, and keep every level") {
    const auto bands = [](int rows) {
        return painted({2000, rows}, [](int x, int y) {
            return 8 + (x > 5 + y ? 64 : 0) + (x > 30 + (2 * y) ? 128 : 0);
        });
    };
    CHECK((through_survey("cheydleur-gray", bands(900)) == bands(900)));
    CHECK(survey_stream("cheydleur-gray", bands(900)).size() <=
          survey_stream("cheydleur-gray", bands(9)).size() + 5);
    std::vector<gray_image> pictures = awkward_gray_pictures();
    pictures.push_back(photo("chelsea"));
    for (const gray_image& picture : pictures) {
        gray_image levels = picture;
        std::ranges::transform(picture.pels(), levels.data(),
                               [](std::uint8_t pel) { return (pel & 0xF0) + 8; });
        CHECK((through_survey("cheydleur-gray", picture) == levels));
    }
}

TEST_CASE("Cunningham sends a mean for each area, and corrects what is too far off") {
    const gray_image flat{{300, 300}, 90};
    CHECK(survey_figures("cunningham-3x3", flat).bits_per_pel == Approx(6.0 / 9).margin(0.002));
    CHECK(survey_figures("cunningham-5x5", flat).bits_per_pel == Approx(6.0 / 25).margin(0.002));
    const gray_image camera = photo("camera");
    CHECK(worst_error(through_survey("cunningham-3x3", camera), camera) == 22);
    CHECK(worst_error(through_survey("cunningham-5x5", camera), camera) == 28);
}

TEST_CASE("Cunningham's modified 5x5 has the quality of 3x3, in somewhat fewer bits") {
    const gray_image flat{{300, 300}, 90};
    CHECK(survey_figures("cunningham-5x5-modified", flat).bits_per_pel ==
          Approx(6.0 / 25).margin(0.002));
    double gain = 0;
    double rate = 0;
    double rate_3x3 = 0;
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        const measurement modified = survey_figures("cunningham-5x5-modified", picture);
        const measurement fine = survey_figures("cunningham-3x3", picture);
        CHECK(worst_error(through_survey("cunningham-5x5-modified", picture), picture) == 17);
        gain += (modified.psnr_db - fine.psnr_db) / 4;
        rate += modified.bits_per_pel;
        rate_3x3 += fine.bits_per_pel;
    }
    // The quality chose the tolerance.
    CHECK((0 <= gain && gain < 0.3));
    // A departure: his took as many bits as 3x3, and ours takes 14% fewer.
    CHECK(1 - (rate / rate_3x3) == Approx(0.14).margin(0.005));
}

gray_image waves(double fast_amplitude, double fast_down = 0) {
    return painted({96, 80}, [=](int x, int y) {
        constexpr double turn = 2 * std::numbers::pi;
        return std::lround(
            128 + (68 * std::cos(turn * ((2.0 * x / 96) + (3.0 * y / 80)))) +
            (fast_amplitude * std::sin(turn * ((40.0 * x / 96) + (fast_down * y / 80)))));
    });
}

TEST_CASE("The Fourier mask keeps strong waves of any frequency, at 4 to 1") {
    CHECK(survey_figures("fourier-mask", waves(30)).psnr_db > 40);
    // This one is alone among the 256 values of its zone. Without it the figure would be 21.6.
    CHECK(survey_figures("fourier-mask", waves(30, 33)).psnr_db > 33);
    const measurement camera = survey_figures("fourier-mask", photo("camera"));
    CHECK(6 / camera.bits_per_pel == Approx(4).margin(0.1));
    CHECK(camera.psnr_db > 30);
}

TEST_CASE("Fourier coding by energy stops when what is left is within its tolerance") {
    // A wave of amplitude a has the energy a^2 / 2, and the tolerance is 65.
    CHECK(psnr(through_survey("fourier-energy", waves(11)), waves(0)) > 40);
    CHECK(psnr(through_survey("fourier-energy", waves(12)), waves(12)) > 40);
    CHECK(survey_figures("fourier-energy", photo("camera")).psnr_db == Approx(30).margin(0.5));
    // Chelsea has little contrast, so the share of the variance is the tighter bound.
    CHECK(survey_figures("fourier-energy", photo("chelsea")).psnr_db > 32);
}

} // namespace survey_systems_test
