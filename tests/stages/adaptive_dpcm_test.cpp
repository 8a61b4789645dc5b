#include "support/catch.hpp"
#include "support/level_bytes.hpp"
#include "support/pictures.hpp"
#include "support/plain_dpcm.hpp"

#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/switched_predictor.hpp>
#include <pelpipe/presets/gharavi.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/layered.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace adaptive_dpcm_test {

using namespace pelpipe;
using namespace pelpipe::support;

template <class Predictor, class Quantizer>
using bare = pipeline<dpcm<Predictor, Quantizer>, level_bytes>;

struct unbiased {
    static constexpr int reach = 2;
    int bias = 0;
    int rate = 1;

    int operator()(sample_window s) const {
        return (((2 * s(-1, 0)) + s(-2, 0) + s(2, -2)) / 4) + (bias / 4);
    }
    void update(sample_window s, int rebuilt) { bias += rebuilt > (*this)(s) ? rate : -rate; }
};

struct stepping {
    static constexpr bool lossy = true;
    int step = 4;
    int largest = 60;

    static unsigned levels() { return 7; }
    [[nodiscard]] int quantize(int error) const { return std::clamp(error / step, -3, 3) + 3; }
    [[nodiscard]] int restore(unsigned level) const { return (static_cast<int>(level) - 3) * step; }
    void update(unsigned level) {
        step = std::clamp(level % 6 == 0 ? 2 * step : step - 1, 2, largest);
    }
};

struct trained_unbiased {
    static unbiased train(gray_view picture, bit_writer& out) {
        out.put(picture(0, 0), 8);
        return {picture(0, 0)};
    }
    static result<unbiased> read(bit_reader& in) { return unbiased{static_cast<int>(in.get(8))}; }
};

struct trained_stepping {
    static constexpr bool lossy = true;
    static stepping train(const error_histogram& /*errors*/, bit_writer& out) {
        out.put(9, 8);
        return {9};
    }
    static result<stepping> read(bit_reader& in) { return stepping{static_cast<int>(in.get(8))}; }
};

static_assert(adaptive_predictor<unbiased> && adaptive_quantizer<stepping>);
static_assert(!adaptive_predictor<switched_predictor<previous_value, previous_value>>);
static_assert(!adaptive_quantizer<dithered<exact_quantizer>>);

/// What a policy saw: the column, the row and the sample.
using sightings = std::vector<std::array<std::size_t, 3>>;

template <int Reach>
struct witness {
    static constexpr int reach = Reach;
    sightings* seen = nullptr;
    mutable std::size_t asked = 0;
    std::size_t told = 0;

    int operator()(sample_window /*window*/) const {
        ++asked;
        return static_cast<int>(100 + (told % 50));
    }
    void update(sample_window s, int rebuilt) {
        if (asked == ++told) {
            seen->push_back({s.x, s.y, static_cast<std::size_t>(rebuilt)});
        }
    }
};

template <class Chain>
void check_model(const gray_image& picture, std::ptrdiff_t side_bytes, const auto& predictor,
                 const auto& steps) {
    const auto [levels, rebuilt] = plain_dpcm(picture, predictor, steps);
    const std::vector<std::uint8_t> coded = encode<Chain>(picture);
    REQUIRE(std::vector(coded.begin() + side_bytes, coded.end()) == levels);
    const auto back = decode<Chain>(coded, picture.size());
    REQUIRE_OK(back);
    REQUIRE(*back == rebuilt);
}

TEST_CASE("adaptive DPCM gives the levels and samples of a plain reference") {
    std::vector<gray_image> pictures = awkward_gray_pictures();
    for (std::size_t width = 1; width < 12; ++width) {
        pictures.push_back(scene({width, 1 + (width * 7 % 11)}, width));
    }
    using seven = gharavi::seven_levels;
    for (const gray_image& picture : pictures) {
        CAPTURE(picture.width(), picture.height());
        check_model<bare<unbiased, stepping>>(picture, 2, unbiased{}, stepping{});
        check_model<bare<unbiased, seven>>(picture, 2, unbiased{}, seven{});
        check_model<bare<gharavi::weighted_abc, stepping>>(picture, 2, gharavi::weighted_abc{},
                                                           stepping{});
        check_model<bare<trained_unbiased, trained_stepping>>(picture, 2, unbiased{picture(0, 0)},
                                                              stepping{9});
    }
}

TEMPLATE_TEST_CASE("an adaptive predictor is asked and told of each pel once, in scan order", "",
                   witness<0>, witness<2>) {
    const gray_image picture = scene({23, 9}, 1);
    sightings seen;
    const bare<TestType, stepping> chain{{.predictor = {&seen}}, {}};
    const auto coded = encode(picture, chain);
    const sightings by_encoder = std::exchange(seen, {});
    const auto back = decode(coded, picture.size(), chain);
    REQUIRE_OK(back);
    sightings expected;
    for (std::size_t pel = 0; pel < picture.size().area(); ++pel) {
        expected.push_back({pel % 23, pel / 23, back->pels()[pel]});
    }
    CHECK(by_encoder == expected);
    CHECK(seen == expected);
}

TEST_CASE("in a segmented page, an adaptive predictor sees the gray pels in scan order") {
    gray_image page{{96, 64}};
    const gray_image photo = scene(page.size(), 2);
    for (std::size_t pel = 0; pel < page.size().area(); ++pel) {
        page.data()[pel] =
            static_cast<std::uint8_t>(pel % 96 < 40 ? 255 : 64 + (photo.pels()[pel] / 2));
    }
    sightings seen;
    using gray = pipeline<dpcm<witness<1>, stepping>, gharavi::plain_words, mh>;
    const segmented<gharavi::vote, gray> chain{.gray = {{.predictor = {&seen}}, {}, {}}};
    const auto coded = encode(page, chain);
    const sightings by_encoder = std::exchange(seen, {});
    const auto back = decode(coded, page.size(), chain);
    REQUIRE_OK(back);
    CHECK(seen == by_encoder);
    CHECK(seen.size() > 1000);
    CHECK(seen.size() < page.size().area());
    CHECK(std::ranges::is_sorted(seen, {}, [](const auto& pel) { return (pel[1] * 96) + pel[0]; }));
    CHECK(std::ranges::all_of(seen,
                              [&](const auto& pel) { return (*back)(pel[0], pel[1]) == pel[2]; }));

    using exact = pipeline<dpcm<unbiased, exact_quantizer>, each_symbol<huffman>>;
    using layers = layered<gharavi::vote, mmr, exact>;
    const auto layered_back = decode<layers>(encode<layers>(page), page.size());
    REQUIRE_OK(layered_back);
    CHECK(std::ranges::all_of(seen, [&](const auto& pel) {
        return (*layered_back)(pel[0], pel[1]) == page(pel[0], pel[1]);
    }));
}

TEST_CASE("count_errors lets a copy of the predictor learn from the original samples") {
    const gray_image picture = scene({31, 17}, 3);
    struct whole_errors {
        error_histogram* errors;
        [[nodiscard]] int quantize(int error) const {
            ++(*errors)[error];
            return error + max_error;
        }
        static int restore(unsigned level) { return static_cast<int>(level) - max_error; }
    };
    error_histogram expected;
    plain_dpcm(picture, unbiased{}, whole_errors{&expected});
    error_histogram errors;
    const unbiased predictor;
    count_errors(picture, predictor, errors);
    count_errors(picture, predictor, errors);
    for (int error = -max_error; error <= max_error; ++error) {
        REQUIRE(errors[error] == 2 * expected[error]);
    }
}

TEST_CASE("switched_predictor and dithered pass update on") {
    const std::array<std::uint8_t, 25> samples{};
    switched_predictor<unbiased, unbiased> both;
    both.update({&samples[24], 7, 3, 3}, 200);
    CHECK(both.across.bias == 1);
    CHECK(both.down.bias == 1);
    dithered<stepping> noisy;
    noisy.update(6);
    CHECK(noisy.steps.step == 8);
}

/// Learns where it should not.
struct secretive {
    static constexpr int reach = 1;
    static constexpr bool run_time_values = false;
    mutable int calls = 0;
    int operator()(sample_window s) const { return s(-1, 0) + (++calls / 64 % 32); }
};
struct checked_secretive : secretive {
    static constexpr bool run_time_values = true;
};

TEMPLATE_TEST_CASE("measure and decode agree, and an object is not changed by use", "",
                   (bare<unbiased, lloyd_max<5>>), (bare<checked_secretive, lloyd_max<5>>),
                   (bare<secretive, stepping>),
                   (bare<switched_predictor<unbiased, previous_value>, dithered<stepping>>)) {
    const gray_image picture = scene({64, 48}, 4);
    const TestType chain;
    const auto coded = encode(picture, chain);
    CHECK(encode(picture, chain) == coded);
    const auto back = decode<TestType>(coded, picture.size());
    const auto measured = measure(picture, chain);
    REQUIRE_OK(back);
    REQUIRE_OK(measured);
    CHECK(measured->psnr_db == psnr(picture.view(), back->view()));
    CHECK(measured->psnr_db > 20);
}

TEST_CASE("values that only steer the learning are checked too") {
    const gray_image picture = scene({64, 48}, 5);
    const auto refuses = [&]<class Chain>(const Chain& chain) {
        const auto coded = encode(picture, chain);
        CHECK(decode(coded, picture.size(), chain).has_value());
        CHECK(decode<Chain>(coded, picture.size()).error().code == errc::bad_table);
    };
    refuses(bare<unbiased, stepping>{{.predictor = {.rate = 2}}, {}});
    refuses(bare<unbiased, stepping>{{.quantizer = {.largest = 5}}, {}});
    refuses(bare<previous_value, dithered<stepping>>{{.quantizer = {{.largest = 5}}}, {}});
}

TEST_CASE("an adaptive quantizer that leaves its levels, or changes their number, is an error") {
    struct wayward : stepping {
        unsigned count = 7;
        unsigned growth = 0;
        int excess = 0;
        [[nodiscard]] unsigned levels() const { return count; }
        [[nodiscard]] int quantize(int error) const {
            return stepping::quantize(error) + (step == 2 ? excess : 0);
        }
        void update(unsigned level) {
            stepping::update(level);
            count += growth;
        }
    };
    const gray_image picture = scene({64, 48}, 6);
    const auto outcome = [&](unsigned growth, int excess) {
        return measure(picture, bare<previous_value, wayward>{{{}, {{}, 7, growth, excess}}, {}});
    };
    CHECK(outcome(0, 0).has_value());
    CHECK(outcome(1, 0).error().code == errc::invalid_argument);
    CHECK(outcome(0, 7).error().code == errc::invalid_argument);
}

struct overloaded {
    void update(int);
    void update(char*);
};
class hidden {
    [[maybe_unused]] void update();
};
struct generic {
    void update(auto value);
};
struct sealed final {
    void update();
};
struct heir : overloaded {};
static_assert(detail::has_update_member<overloaded> && detail::has_update_member<hidden> &&
              detail::has_update_member<generic> && detail::has_update_member<sealed> &&
              detail::has_update_member<heir> && !detail::has_update_member<previous_value>);

// Members that have the name, and nothing to do with learning.
struct flagged : gharavi::seven_levels {
    bool update = false;
};
struct refreshed : previous_value, hidden {};
struct configured : previous_value {
    void update(const char* settings);
};

TEST_CASE("a member called update that is not for learning changes nothing") {
    const gray_image picture = scene({31, 17}, 7);
    struct plain_flagged : gharavi::seven_levels {
        bool flag = false;
    };
    const auto expected = encode<bare<previous_value, plain_flagged>>(picture);
    CHECK(encode<bare<refreshed, flagged>>(picture) == expected);
    CHECK(encode<bare<configured, flagged>>(picture) == expected);
}

// A stage warns of these, so only the concepts are asked.
template <class Result, class... Arguments>
struct with_update : exact_quantizer {
    Result update(Arguments... values);
};
template <class Quantizer>
concept doubtful = !adaptive_quantizer<Quantizer> && detail::update_takes_numbers<Quantizer>;
struct takes_anything : exact_quantizer, generic {};

static_assert(adaptive_quantizer<with_update<void, unsigned>> &&
              adaptive_quantizer<with_update<void, const unsigned&>>);
static_assert(doubtful<with_update<void, int>> && doubtful<with_update<void, double>> &&
              doubtful<with_update<bool, unsigned>> && doubtful<with_update<void, unsigned, int>> &&
              doubtful<takes_anything>);

} // namespace adaptive_dpcm_test
