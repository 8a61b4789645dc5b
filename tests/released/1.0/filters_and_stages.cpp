#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/filters/alternate_lines.hpp>
#include <pelpipe/filters/area_means.hpp>
#include <pelpipe/filters/edge_operator.hpp>
#include <pelpipe/filters/gradient_edges.hpp>
#include <pelpipe/filters/knot_detector.hpp>
#include <pelpipe/filters/laplacian_edges.hpp>
#include <pelpipe/filters/line_edges.hpp>
#include <pelpipe/filters/lowest_zones.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/filters/resampler.hpp>
#include <pelpipe/filters/run_detector.hpp>
#include <pelpipe/filters/run_likelihood.hpp>
#include <pelpipe/filters/run_tolerance.hpp>
#include <pelpipe/filters/slope_changes.hpp>
#include <pelpipe/filters/strongest_zones.hpp>
#include <pelpipe/filters/zone_selector.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/segmenters/picture_regions.hpp>
#include <pelpipe/segmenters/segmenter.hpp>
#include <pelpipe/segmenters/window_vote.hpp>
#include <pelpipe/stages/density_entropy.hpp>
#include <pelpipe/stages/emphasis.hpp>
#include <pelpipe/stages/flatten_runs.hpp>
#include <pelpipe/stages/fourier.hpp>
#include <pelpipe/stages/interpolated_runs.hpp>
#include <pelpipe/stages/layered.hpp>
#include <pelpipe/stages/noise_feedback.hpp>
#include <pelpipe/stages/quantized_highs.hpp>
#include <pelpipe/stages/quincunx.hpp>
#include <pelpipe/stages/ranked_codewords.hpp>
#include <pelpipe/stages/resample.hpp>
#include <pelpipe/stages/segment_map.hpp>
#include <pelpipe/stages/stage.hpp>
#include <pelpipe/stages/subbands.hpp>
#include <pelpipe/stages/synthesized_highs.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

namespace released {
namespace {

// A user's policies, in the shapes that the docs give.
// NOLINTBEGIN(readability-convert-member-functions-to-static, modernize-use-nodiscard)
template <class T>
struct first_sample {
    extent reduced_size(extent /*size*/) const { return {1, 1}; }
    plane<T> reduce(plane_view<const T> picture) const { return plane<T>{{1, 1}, picture(0, 0)}; }
    void enlarge(plane_view<const T> reduced, plane_view<T> picture) const {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            std::ranges::fill(picture.row(y), reduced(0, 0));
        }
    }
};

struct weber_runs {
    bool continues(growing_run run, int sample) const {
        return std::abs(sample - run.first) <= 2 + (run.first / 16);
    }
};

struct every_pel {
    void find_knots(std::span<const std::uint8_t> row, std::size_t /*longest*/,
                    std::vector<std::size_t>& knots) const {
        for (std::size_t x = 1; x < row.size(); ++x) {
            knots.push_back(x);
        }
    }
};

struct no_edges {
    static constexpr unsigned directions = 1;
    plane<edge_point> detect(gray_view picture) const {
        return plane<edge_point>{picture.size(), {.direction = 0, .magnitude = 0}};
    }
    plane<std::int32_t> integrate(plane_view<const edge_point> edges) const {
        return plane<std::int32_t>{edges.size()};
    }
};

struct every_zone {
    void select(std::span<spectrum_zone> zones, std::uint64_t /*pels*/) const {
        for (spectrum_zone& zone : zones) {
            zone.sent = true;
        }
    }
};

struct by_tone {
    segmentation classify(gray_view page) const {
        segmentation classes{page.size()};
        for (std::size_t y = 0; y < page.height(); ++y) {
            for (std::size_t x = 0; x < page.width(); ++x) {
                classes.gray.set(x, y, page(x, y) != 0 && page(x, y) != 255);
                classes.black.set(x, y, page(x, y) == 0);
            }
        }
        classes.ink = 5;
        classes.paper = 250;
        return classes;
    }
};

struct my_ranking {
    ranking_table held;
    const ranking_table& table() const { return held; }
};

struct my_link {
    using input = symbol_plane;
    void encode(symbol_view /*levels*/, bit_writer& /*out*/, const segment_map& /*map*/) const {}
    status decode(bit_reader& /*in*/, mutable_symbol_view /*levels*/,
                  const segment_map& /*map*/) const {
        return {};
    }
};
// NOLINTEND(readability-convert-member-functions-to-static, modernize-use-nodiscard)

static_assert(resampler<first_sample<std::uint8_t>> &&
              resampler<first_sample<std::int32_t>, std::int32_t>);
static_assert(resampler<area_means<2>> && resampler<alternate_lines<3>>);
static_assert(run_detector<weber_runs> && run_detector<run_tolerance<4>> &&
              run_detector<run_likelihood<5>>);
static_assert(knot_detector<every_pel> && knot_detector<slope_changes<4, 16, 8>>);
static_assert(edge_operator<no_edges> && edge_operator<line_edges>);
static_assert(edge_operator<gradient_edges> && edge_operator<laplacian_edges>);
static_assert(zone_selector<every_zone> && zone_selector<strongest_zones<4>> &&
              zone_selector<lowest_zones<65>>);
static_assert(segmenter<by_tone> && segmenter<window_vote<9>> && segmenter<picture_regions>);
static_assert(ranking<my_ranking> && ranking<ranking_table> && ranking<trained_ranking>);
static_assert(next_link<my_link, symbol_plane, segment_map> &&
              next_link<byte_a_symbol, symbol_plane>);
static_assert(fourier_deviation == 48);

template <class Next, class... Stages>
constexpr bool all_go_before(const Stages&... /*objects*/) {
    return (stage_before<Stages, Next> && ...);
}

using levels_16 = uniform_quantizer<16>;
using exact_highs = pipeline<quantized_highs<exact_quantizer>, byte_a_symbol>;

static_assert(all_go_before<byte_a_sample>(quincunx{}, emphasis<previous_value>{.smooth = {}},
                                           emphasis<previous_value, 3>{}));
static_assert(all_go_before<byte_a_symbol>(
    noise_feedback<previous_value, levels_16>{.weights = {}, .quantizer = {}},
    fourier<every_zone, signed_uniform_quantizer<15>>{.selector = {}, .quantizer = {}},
    quantized_highs<exact_quantizer>{.quantizer = {}},
    synthesized_highs<no_edges, levels_16, first_sample<std::int32_t>>{
        .edges = {}, .magnitudes = {}, .low_pass = {}}));
static_assert(all_go_before<bit_a_pel>(density_entropy{},
                                       ranked_codewords<my_ranking>{.ranking = {}},
                                       ranked_codewords<trained_ranking, complementing::on>{},
                                       ranked_codewords<ranking_table, complementing::off>{}));
static_assert(
    coder_of<interpolated_runs<every_pel, 16, levels_16, levels_16, elias_gamma>, sample_plane>);

void halftones() {
    const gray_image ramp = ramp_photo();
    CHECK(binarize(ramp) == page_from({4, 2}, {0xF0, 0x00}));
    CHECK(binarize(ramp, 80) == page_from({4, 2}, {0xC0, 0x00}));
    // The thresholds are 192 and 64.
    CHECK(ordered_dither(ramp, dither_matrix<2, 1>{1, 0}) == page_from({4, 2}, {0xE0, 0x80}));
    CHECK(ordered_dither(ramp) == ordered_dither(ramp, any_dither_matrix{bayer<4>}));
}

void resamplers_and_detectors() {
    const gray_image photo = photo_from({2, 3}, {10, 20, 0, 0, 30, 40});
    const area_means<2, 1> means;
    CHECK(means.reduced_size({5, 3}) == extent{3, 3});
    CHECK(means.reduce(gray_view{photo}) == photo_from({1, 3}, {15, 0, 35}));
    const alternate_lines<0> lines;
    gray_image rebuilt{photo.size()};
    lines.enlarge(lines.reduce(photo), rebuilt);
    CHECK(rebuilt == photo_from({2, 3}, {10, 20, 20, 30, 30, 40}));

    const growing_run run{.first = 100, .sum = 300, .length = 3};
    CHECK(run_tolerance<4>{}.continues(run, 104) &&
          !run_tolerance<4>{.tolerance = 3}.continues(run, 104));
    CHECK(run_likelihood<5>{}.continues(run, 110) && !run_likelihood<5, 1>{}.continues(run, 110));

    std::vector<std::size_t> knots{0};
    slope_changes<4, 16, 8>{}.find_knots(octets{0, 0, 0, 50, 100}, 16, knots);
    CHECK(knots == std::vector<std::size_t>{0, 2, 4});

    const plane<edge_point> edges = line_edges{}.detect(photo_from({3, 1}, {50, 50, 20}));
    const plane<std::int32_t> step = line_edges{}.integrate(edges);
    CHECK(edges(2, 0).direction == 1 && edges(2, 0).magnitude == 30);
    CHECK(step(1, 0) - step(2, 0) == 30 * edge_brightness_unit);
    CHECK(gradient_edges::directions == 8 && laplacian_edges::directions == 2);

    std::array zones{spectrum_zone{.values = 4, .energy = 1, .sent = false},
                     spectrum_zone{4, 1000}};
    strongest_zones<2>{}.select(zones, 8);
    CHECK(!zones[0].sent && zones[1].sent);
    lowest_zones<65, 3>{.tolerance = 0}.select(zones, 8);
    CHECK(zones[0].sent && zones[1].sent);
}

void segmenters() {
    const segmentation classes = by_tone{}.classify(photo_from({3, 1}, {0, 90, 255}));
    CHECK(classes(0, 0) == pel_class::black && classes(1, 0) == pel_class::gray &&
          classes(2, 0) == pel_class::white);
    CHECK(classes.picture() == photo_from({3, 1}, {0, 128, 255}));

    const window_vote<9, 5> narrow{.window = {3, 3}, .dark = 40, .light = 230, .threshold = 10};
    CHECK(narrow.classify(gray_image{{4, 4}, 200})(2, 2) == pel_class::gray);
    CHECK(narrow.classify(gray_image{{4, 4}, 20})(2, 2) == pel_class::white);
    CHECK(picture_regions{}.classify(gray_image{{32, 32}, 255})(9, 9) == pel_class::white);

    const bilevel_image bar = bar_page();
    const segment_map map{.gray = bar, .step = 1, .scale = 3};
    std::vector<std::size_t> ends;
    map.for_each_segment(1, [&](std::size_t first, std::size_t end) { ends = {first, end}; });
    CHECK(ends == std::vector<std::size_t>{6, 15});
}

void stages() {
    const gray_image photo = photo_from({4, 1}, {100, 104, 200, 202});
    const pipeline<flatten_runs<weber_runs>, byte_a_sample> flat{{.detector = {}}, {}};
    CHECK(comes_back_as(photo, photo_from({4, 1}, {102, 102, 201, 201}), flat));

    using one_sample = pipeline<resample<first_sample<std::uint8_t>>, byte_a_sample>;
    const subbands<one_sample, exact_highs> bands{.lows = {{.sampler = {}}, {}}, .highs = {}};
    CHECK(encode(photo, bands) == octets{100, 0, 8, 200, 204} && comes_back(photo, bands));

    const interpolated_runs<every_pel, 16, uniform_quantizer<256>, uniform_quantizer<256>> knots{
        .detector = {}, .fine = {}, .coarse = {}, .code = {}};
    CHECK(comes_back(photo, knots));

    const layered<by_tone, bit_a_pel, byte_a_sample> layers{
        .segmenter = {}, .print = {}, .pictures = {}};
    CHECK(
        comes_back_as(photo_from({3, 1}, {0, 90, 255}), photo_from({3, 1}, {5, 90, 250}), layers));
}

} // namespace

void filters_and_stages() {
    halftones();
    resamplers_and_detectors();
    segmenters();
    stages();
}

} // namespace released
