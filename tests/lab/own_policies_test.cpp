#include "support/catch.hpp"

#include <catalogue.hpp>
#include <pelpipe/pelpipe.hpp>

namespace own_policies_test {

using namespace pelpipe;

template <class... Subjects>
void expect_sound(const Subjects&... subjects) {
    int place = 0;
    const auto expect = [&](const fault_report& report) {
        CAPTURE(++place);
        CHECK_FALSE(report);
    };
    (expect(find_fault(subjects)), ...);
}

TEST_CASE("The checker finds no fault in any preset") {
    for (const any_pipeline& chain : catalogue()) {
        CAPTURE(chain.name());
        CHECK_FALSE(find_fault(chain));
    }
}

TEST_CASE("The checker finds no fault in our predictors") {
    expect_sound(no_prediction{}, survey::planar{}, median_predictor{},
                 least_squares<{0, -1}, {-1, 0}>{},
                 switched_predictor<previous_value, survey::line_above>{},
                 gradient_adjusted_predictor{}, bias_cancelled<median_predictor>{});
    expect_sound(mounts::table_i{}, trained_states<four_pels>{}, pooled_states<nearest_pels<6>>{},
                 learned_states{state_counts<four_pels>{}});
}

TEST_CASE("The checker finds no fault in our quantizers") {
    expect_sound(exact_quantizer{}, near_lossless<3>{}, uniform_quantizer<8>{},
                 signed_uniform_quantizer<15>{}, log_quantizer<16>{}, tapered_quantizer<8, 4, 90>{},
                 survey::gaussian_levels{}, lloyd_max<8>{}, gharavi::seven_levels{},
                 symmetric_quantizer<3>({10}, {0, 20}), dithered<uniform_quantizer<8>>{},
                 dithered<uniform_quantizer<8>, dither_noise::left_in>{}, jayant_quantizer<4>{},
                 jayant_quantizer<16>{});
}

TEST_CASE("The checker finds no fault in our orderers") {
    expect_sound(unordered{}, good_bad<10>{}, good_states<0>{}, graded<4>{});
    expect_sound(serpentine_scan{}, shift_register_scan{});
    expect_sound(level_columns<1>{}, level_strips<1>{}, snake<level_strips<2>>{},
                 interleaved<interleaving::line, bayer<4>>{},
                 interleaved<interleaving::band, bayer<4>>{},
                 interleaved<interleaving::picture, bayer<4>>{}, estimated_dither<mmr>{});
}

TEST_CASE("The checker finds no fault in our codes and models") {
    expect_sound(huffman{}, golomb_code<3>{}, golomb_code<>{}, trained_golomb{}, adaptive_golomb{},
                 adaptive_rice{}, elias_gamma{}, plain_bits<4>{}, wyle_code{}, michel_code{},
                 ccitt_runs{}, binary_words{}, gray_words{});
    expect_sound(runs_up_to<5>{}, standard_runs<1, 3, 9>{}, trained_ranking{},
                 fixed_ranking<gharavi::table_ii>{});
    expect_sound(no_context{}, local_activity{}, neighbour_symbols<{-1, 0}>{});
    expect_sound(mq_code{}, counted_odds<>{}, weighted_pels<nearest_pels<12>>{}, halftone_periods{},
                 earlier_glyphs{});
}

TEST_CASE("The checker finds no fault in our filters and segmenters") {
    expect_sound(area_means<2>{}, alternate_lines<1>{}, run_tolerance<4>{}, run_likelihood<4, 3>{},
                 slope_changes<4, 16, 8>{}, line_edges{}, gradient_edges{}, laplacian_edges{},
                 strongest_zones<4>{}, lowest_zones<65>{});
    expect_sound(gharavi::vote{}, picture_regions{});
}

// With their types known, their bits are counted exactly, and they decode into any stride.
TEST_CASE("The checker finds no fault in our links") {
    expect_sound(g4{}, mh{}, mounts::drop_last{}, zero_runs<elias_gamma>{}, dither<>{},
                 pipeline<rescan<serpentine_scan>, mh>{}, quincunx{}, run_lengths<mq_code>{},
                 quantized_highs<exact_quantizer>{});
}

} // namespace own_policies_test
