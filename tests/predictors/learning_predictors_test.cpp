#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/level_bytes.hpp"
#include "support/pictures.hpp"
#include "support/plain_dpcm.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/predictors/bias_cancelled.hpp>
#include <pelpipe/predictors/gradient_adjusted_predictor.hpp>
#include <pelpipe/predictors/least_squares.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/jayant_quantizer.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

namespace learning_predictors_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Predictor, class Quantizer = exact_quantizer>
using bare = pipeline<dpcm<Predictor, Quantizer>, level_bytes>;

/// Three rows of five samples, from nearly flat to pure noise. The pel is the last row's middle.
struct patch {
    std::array<std::uint8_t, 15> samples{};

    explicit patch(seeded_random& random) {
        const std::size_t spread = std::size_t{2} << random.below(8);
        const std::size_t darkest = random.below(257 - spread);
        for (std::uint8_t& sample : samples) {
            sample = static_cast<std::uint8_t>(darkest + random.below(spread));
        }
    }
    [[nodiscard]] sample_window window() const { return {&samples[12], 5, 2, 2}; }
};

/// Wu and Memon's rule, branch by branch.
double published_gap(sample_window s) {
    const double w = s(-1, 0);
    const double n = s(0, -1);
    const double dh = std::abs(w - s(-2, 0)) + std::abs(n - s(-1, -1)) + std::abs(n - s(1, -1));
    const double dv =
        std::abs(w - s(-1, -1)) + std::abs(n - s(0, -2)) + std::abs(s(1, -1) - s(1, -2));
    const double guess = ((w + n) / 2) + ((s(1, -1) - s(-1, -1)) / 4.0);
    if (dv - dh > 80) {
        return w;
    }
    if (dv - dh < -80) {
        return n;
    }
    if (dv - dh > 32) {
        return (guess + w) / 2;
    }
    if (dv - dh > 8) {
        return ((3 * guess) + w) / 4;
    }
    if (dv - dh < -32) {
        return (guess + n) / 2;
    }
    return dv - dh < -8 ? ((3 * guess) + n) / 4 : guess;
}

TEST_CASE("the gradient-adjusted predictor follows the published rule") {
    seeded_random random{1};
    int wrong = 0;
    for (int i = 0; i < 50'000; ++i) {
        const patch around{random};
        const int guess = gradient_adjusted_predictor{}(around.window());
        wrong += guess == std::lround(std::floor(published_gap(around.window()) + 0.5)) ? 0 : 1;
    }
    CHECK(wrong == 0);
}

/// The steps of T.87 A.3, A.4.2 and A.6, one by one, with B kept within N / 2 of 0.
class standard_bias {
public:
    int code(sample_window s, int predicted, int sample) {
        std::array q{region(s(1, -1) - s(0, -1)), region(s(0, -1) - s(-1, -1)),
                     region(s(-1, -1) - s(-1, 0))};
        const int sign = q < std::array{0, 0, 0} ? -1 : 1;
        q = {sign * q[0], sign * q[1], sign * q[2]};
        auto& [b, c, n] = contexts_.try_emplace(q, std::array{0, 0, 1}).first->second;
        const int guess = std::clamp(predicted + (sign * c), 0, 255);
        b += sign * (sample - guess);
        if (n == 64) {
            b = b >= 0 ? b / 2 : -((1 - b) / 2);
            n /= 2;
        }
        ++n;
        if (2 * b < -n) {
            b += n;
            c -= c > -128 ? 1 : 0;
            b = 2 * b < -n ? -n / 2 : b;
        } else if (2 * b > n) {
            b -= n;
            c += c < 127 ? 1 : 0;
            b = 2 * b > n ? n / 2 : b;
        }
        return guess;
    }

private:
    static int region(int gradient) {
        int number = -4;
        for (const int last : {-21, -7, -3, -1, 0, 2, 6, 20}) {
            number += gradient > last ? 1 : 0;
        }
        return number;
    }

    std::map<std::array<int, 3>, std::array<int, 3>> contexts_;
};

/// Adaptive, and wrong by `offset`.
struct drifting {
    static constexpr int reach = 1;
    int offset = 0;
    int drift = 0;

    int operator()(sample_window s) const { return s(-1, 0) + offset + (drift / 64); }
    void update(sample_window s, int rebuilt) { drift = (drift + rebuilt + s(0, -1)) % 256; }
};

TEST_CASE("bias cancellation follows a plain reference, and lets the predictor within learn too") {
    const int offset = GENERATE(0, 7, -200, 200);
    seeded_random random{2};
    drifting alone{offset};
    bias_cancelled<drifting> cancelled{alone};
    standard_bias standard;
    int wrong = 0;
    for (int i = 0; i < 50'000; ++i) {
        const patch around{random};
        const sample_window s = around.window();
        wrong += cancelled(s) == standard.code(s, alone(s), *s.here) ? 0 : 1;
        cancelled.update(s, *s.here);
        alone.update(s, *s.here);
    }
    CHECK(wrong == 0);
}

struct too_bright {
    static constexpr int reach = 1;
    int excess = 9;

    int operator()(sample_window s) const { return s(-1, 0) + excess; }
    void write(bit_writer& out) const { out.put(static_cast<unsigned>(excess), 8); }
    static result<too_bright> read(bit_reader& in) {
        return too_bright{static_cast<int>(in.get(8))};
    }
};

TEST_CASE("a steady bias goes for good, and the predictor's values are sent") {
    constexpr int excess = 20;
    // The correction moves by 1 at least once in 64 pels, so the last row is past the last move.
    gray_image flat{{64, excess + 1}};
    std::ranges::fill(flat.pels(), 128);
    using chain = bare<bias_cancelled<too_bright>>;
    const auto coded = encode(flat, chain{{bias_cancelled<too_bright>{{excess}}}, {}});
    REQUIRE(coded.size() == 1 + flat.size().area());
    CHECK(coded[0] == excess);
    CHECK(coded[1 + 64] != 0);
    CHECK(std::is_sorted(coded.rbegin(), coded.rend() - 1 - 64));
    CHECK(std::count(coded.end() - 64, coded.end(), 0) == 64);
    CHECK(decode<chain>(coded, flat.size()).value() == flat);
}

struct wild {
    static constexpr int reach = 0;
    int operator()(sample_window /*window*/) const { return std::numeric_limits<int>::min(); }
};

TEST_CASE("bias cancellation takes a guess of any size") {
    const gray_image picture = scene({20, 20}, 1);
    CHECK(measure<bare<bias_cancelled<wild>>>(picture).has_value());
}

TEST_CASE("on photographs, each of the two lowers the entropy of the errors") {
    double median = 0;
    double adjusted = 0;
    double cancelled = 0;
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        median += measure<bare<median_predictor>>(picture)->entropy_bits_per_pel;
        adjusted += measure<bare<gradient_adjusted_predictor>>(picture)->entropy_bits_per_pel;
        cancelled += measure<bare<bias_cancelled<median_predictor>>>(picture)->entropy_bits_per_pel;
    }
    CHECK(adjusted < median);
    CHECK(cancelled < median);
}

template <class Policy>
auto fitted_to(const auto& data) {
    if constexpr (trained_sample_predictor<Policy> || trained_quantizer<Policy>) {
        bit_writer unused;
        return Policy{}.train(data, unused);
    } else {
        return Policy{};
    }
}

template <class Predictor, class Quantizer>
void check_pair() {
    for (const gray_image& picture : awkward_gray_pictures()) {
        const auto predictor = fitted_to<Predictor>(picture.view());
        error_histogram errors;
        count_errors(picture, predictor, errors);
        using chain = bare<Predictor, Quantizer>;
        const auto back = decode<chain>(encode<chain>(picture), picture.size());
        REQUIRE_OK(back);
        REQUIRE(*back == (lossy_policy<Quantizer>
                              ? plain_dpcm(picture, predictor, fitted_to<Quantizer>(errors)).second
                              : picture));
    }
}

TEMPLATE_TEST_CASE("gradient adjustment and bias cancellation work with every kind of quantizer",
                   "", gradient_adjusted_predictor, bias_cancelled<gradient_adjusted_predictor>,
                   bias_cancelled<bias_cancelled<drifting>>,
                   (bias_cancelled<least_squares<pel_offset{0, -1}, pel_offset{1, -1}>>)) {
    check_pair<TestType, exact_quantizer>();
    check_pair<TestType, lloyd_max<16>>();
    check_pair<TestType, jayant_quantizer<16>>();
    check_pair<TestType, dithered<jayant_quantizer<16>>>();
}

TEST_CASE("the streams of the adaptive policies do not change") {
    const gray_image picture = scene({96, 64}, 3);
    CHECK(detail::fingerprint{encode<bare<bias_cancelled<gradient_adjusted_predictor>>>(picture)}
              .value() == 0xA51E);
    CHECK(detail::fingerprint{encode<bare<drifting, jayant_quantizer<8>>>(picture)}.value() ==
          0x1F65);
}

} // namespace learning_predictors_test
