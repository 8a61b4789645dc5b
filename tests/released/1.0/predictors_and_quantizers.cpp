#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/predictors/fixed_states.hpp>
#include <pelpipe/predictors/learned_states.hpp>
#include <pelpipe/predictors/least_squares.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/predictors/pooled_states.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/predictors/state_counts.hpp>
#include <pelpipe/predictors/state_predictor.hpp>
#include <pelpipe/predictors/switched_predictor.hpp>
#include <pelpipe/predictors/trained_states.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/gaussian_quantizer.hpp>
#include <pelpipe/quantizers/lloyd_max.hpp>
#include <pelpipe/quantizers/log_quantizer.hpp>
#include <pelpipe/quantizers/near_lossless.hpp>
#include <pelpipe/quantizers/quantizer.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>
#include <pelpipe/quantizers/tapered_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/predict.hpp>
#include <pelpipe/stages/stage.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace released {
namespace {

// A user's policies, in the shapes that the docs give.
// NOLINTBEGIN(readability-convert-member-functions-to-static, modernize-use-nodiscard)
struct same_as_above {
    using pels = neighbourhood<pel_offset{-1, 0}, pel_offset{0, -1}>;
    static bool predict(std::uint32_t state) { return (state & 2) != 0; }
};

struct left_pel {
    static constexpr std::array offsets{pel_offset{-1, 0}};
};

struct my_tallies {
    using pels = left_pel;
    state_tally tally(std::uint32_t state) const { return {.white = 1 - state, .black = state}; }
};

struct my_training {
    using pels = left_pel;
    state_counts<pels> train(bilevel_view picture) const {
        state_counts<pels> counts;
        counts.add(picture);
        return counts;
    }
};

struct my_training_with_kernels {
    using pels = left_pel;
    state_counts<pels> train(bilevel_view picture, kernels set = kernels::any) const {
        return trained_states<pels>{}.train(picture, set);
    }
};

struct one_class {
    static constexpr unsigned classes = 1;
    static unsigned classify(std::uint32_t /*state*/) { return 0; }
};

struct left_sample {
    static constexpr int reach = 1;
    int operator()(sample_window s) const { return s(-1, 0); }
};

struct my_trained_predictor {
    left_sample train(gray_view /*picture*/, bit_writer& out) const {
        out.put(0xAA, 8);
        return {};
    }
    result<left_sample> read(bit_reader& in) const {
        in.skip(8);
        return left_sample{};
    }
};

struct delta_modulator {
    static constexpr bool lossy = true;
    int step = 12;

    unsigned levels() const { return 2; }
    unsigned quantize(int value) const { return value >= 0 ? 1 : 0; }
    int restore(unsigned level) const { return level == 1 ? step : -step; }
};

struct by_place {
    static constexpr bool modular = true;
    unsigned levels() const { return 256; }
    unsigned quantize(int value, std::size_t x, std::size_t y) const {
        return static_cast<unsigned>(value + 256 + static_cast<int>(x + y)) % 256;
    }
    int restore(unsigned level, std::size_t x, std::size_t y) const {
        return static_cast<int>(level) - static_cast<int>(x + y);
    }
};

struct my_trained_quantizer {
    delta_modulator train(const error_histogram& /*errors*/, bit_writer& out) const {
        out.put(10, 8);
        return {10};
    }
    result<delta_modulator> read(bit_reader& in) const {
        return delta_modulator{static_cast<int>(in.get(8))};
    }
};
// NOLINTEND(readability-convert-member-functions-to-static, modernize-use-nodiscard)

static_assert(state_neighbourhood<left_pel> && state_neighbourhood<nearest_pels<20>>);
static_assert(state_predictor<same_as_above> && state_predictor<my_tallies>);
static_assert(state_predictor<my_training> && state_predictor<my_training_with_kernels>);
static_assert(state_predictor<trained_states<four_pels>> &&
              state_predictor<pooled_states<left_pel>>);
static_assert(four_pels::offsets[1] == pel_offset{1, -1} && four_pels::offsets.size() == 4);

static_assert(untrained_sample_predictor<left_sample> && sample_predictor<left_sample>);
static_assert(trained_sample_predictor<my_trained_predictor> &&
              sample_predictor<my_trained_predictor>);
static_assert(trained_sample_predictor<least_squares<pel_offset{0, -1}, pel_offset{-1, -1}>>);

static_assert(plain_quantizer<delta_modulator> && untrained_quantizer<delta_modulator>);
static_assert(positional_quantizer<by_place> && untrained_quantizer<by_place>);
static_assert(trained_quantizer<my_trained_quantizer> && trained_quantizer<lloyd_max<8>>);
static_assert(quantizer<delta_modulator> && quantizer<by_place> && quantizer<my_trained_quantizer>);
static_assert(sent_policy<table_quantizer<3>> && sent_policy<dithered<uniform_quantizer<8>>>);
static_assert(lossy_policy<delta_modulator> && max_error == 255);

void state_predictors() {
    using from_table = fixed_states<left_pel, black_per_thousand<left_pel>{100, 900}>;
    static_assert(state_predictor<from_table> && state_predictor<learned_states<left_pel>>);
    const state_tally after_black = from_table{}.tally(1);
    CHECK(after_black.black == 9 * after_black.white);

    // In each row, white is followed four times by white and once by black.
    const learned_states learned{my_training{}.train(bar_page())};
    CHECK(learned.tally(0) == state_tally{8, 2} && learned.tally(1) == state_tally{2, 4});
    CHECK(learned_states{my_training_with_kernels{}.train(bar_page(), kernels::portable)}.tally(
              0) == learned.tally(0));
    CHECK(learned_states{trained_states<left_pel>{}.train(bar_page())}.tally(1).black == 4);

    using stage_type = predict<same_as_above, one_class>;
    const pipeline<stage_type, bit_a_pel> chain{
        stage_type{.predictor = {}, .orderer = {}, .kernels = kernels::portable}, {}};
    CHECK(encode(bar_page(), chain) == octets{0x38, 0} && comes_back(bar_page(), chain));
    static_assert(stage_before<predict<my_tallies>, bit_a_pel>);
}

void sample_predictors() {
    const octets samples{10, 10, 10, 10, 20, 60, 10, 40, 0};
    const sample_window s{.here = &samples[8], .stride = 3, .x = 2, .y = 2};
    CHECK(s(-1, 0) == 40 && s(0, -1) == 60 && s.x == 2 && s.y == 2);
    CHECK(no_prediction{}(s) == 0 && previous_value{}(s) == 40 && median_predictor{}(s) == 60);

    using damped = linear_predictor<4, {3, -1, 0}, {3, 0, -1}, {-2, -1, -1}>;
    using above = linear_predictor<1, linear_term{.weight = 1, .dx = 0, .dy = -1}>;
    CHECK(damped{}(s) == 65 && damped::reach == 1);
    CHECK(switched_predictor<left_sample, above>{.across = {}, .down = {}}(s) == 60);
}

template <class Quantizer>
int through(const Quantizer& steps, int value) {
    static_assert(plain_quantizer<Quantizer>);
    return steps.restore(steps.quantize(value));
}

void quantizers() {
    constexpr table_quantizer<3> table{.thresholds = {-4, 5}, .outputs = {-9, 0, 9}};
    CHECK(table.levels() == 3 && through(table, 4) == 0 && through(table, 5) == 9);
    const octets sent = written_by([&](bit_writer& out) { table.write(out); });
    bit_reader in{sent};
    const result<table_quantizer<3>> received = table.read(in);
    CHECK(received && *received == table && in.position() == 55);

    const fixed_quantizer<symmetric_quantizer<5>({4, 16}, {0, 8, 28})> five;
    CHECK(five.levels() == 5 && through(five, -4) == -8 && through(five, 16) == 28);
    CHECK(uniform_quantizer<4>{}.quantize(63) == 0 && uniform_quantizer<4>{}.quantize(64) == 1);
    CHECK(through(uniform_quantizer<4, 5, 100>{}, 105) == 107);
    CHECK(through(signed_uniform_quantizer<5, 7>{}, -8) == -7);
    CHECK(through(signed_uniform_quantizer<5>{}, 1) == 0);
    CHECK(exact_quantizer{}.quantize(-2) == 3 && through(exact_quantizer{}, 100) == 100);
    CHECK(near_lossless<2>{}.quantize(-5) == 1 && through(near_lossless<2>{}, 13) == 15);
    CHECK(log_quantizer<8>{}.quantize(255) == 7 && log_quantizer<8, 1>{}.quantize(20) == 4);
    CHECK(through(tapered_quantizer<8, 3, 48>{}, -255) == -48);
    CHECK(gaussian_quantizer<8, 20>{}.levels() == 8 &&
          gaussian_quantizer<8, 20>{}.quantize(1) == 4);

    using eight = uniform_quantizer<8>;
    const dithered<eight, dither_noise::subtracted> clean{.steps = {}, .seed = 7};
    const dithered<eight, dither_noise::left_in> noisy{};
    CHECK(clean.levels() == 8 &&
          std::abs(clean.restore(clean.quantize(100, 3, 4), 3, 4) - 100) <= 16);
    CHECK(noisy.restore(2, 3, 4) == eight{}.restore(2));

    // The errors are 0 from 128, 20, 0 and 20.
    error_histogram errors;
    count_errors(photo_from({4, 1}, {128, 148, 148, 168}), previous_value{}, errors);
    CHECK(design_lloyd_max<2>(errors).outputs == std::array{0, 20});
    bit_writer counter;
    CHECK(through(lloyd_max<2>{}.train(errors, counter), 19) == 20 && counter.position() == 18);
}

void gray_pipelines() {
    const gray_image photo = photo_from({3, 1}, {140, 150, 100});
    using trained_stage = dpcm<my_trained_predictor, my_trained_quantizer>;
    const pipeline<trained_stage, byte_a_symbol> trained{
        trained_stage{.predictor = {}, .quantizer = {}}, {}};
    CHECK(encode(photo, trained) == octets{0xAA, 10, 1, 1, 0});
    CHECK(comes_back_as(photo, photo_from({3, 1}, {138, 148, 138}), trained));
    CHECK(comes_back<pipeline<dpcm<left_sample, by_place>, byte_a_symbol>>(ramp_photo()));
}

} // namespace

void predictors_and_quantizers() {
    state_predictors();
    sample_predictors();
    quantizers();
    gray_pipelines();
}

} // namespace released
