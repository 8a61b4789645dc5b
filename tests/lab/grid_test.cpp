#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/lab/grid.hpp>
#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/predictors/bias_cancelled.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/predictors/trained_states.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/jayant_quantizer.hpp>
#include <pelpipe/quantizers/log_quantizer.hpp>
#include <pelpipe/quantizers/near_lossless.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/emphasis.hpp>
#include <pelpipe/stages/quantized_highs.hpp>
#include <pelpipe/stages/rescan.hpp>
#include <pelpipe/stages/subbands.hpp>

namespace grid_test {

using namespace pelpipe;
using namespace pelpipe::support;
using detail::policy_name;
using names = std::vector<std::string>;

names names_of(const std::vector<any_pipeline>& grid) {
    names all;
    all.reserve(grid.size());
    for (const any_pipeline& chain : grid) {
        all.emplace_back(chain.name());
    }
    return all;
}

template <class Predictor, class Quantizer, class Coder>
using variant = pipeline<dpcm<Predictor, Quantizer>, Coder>;
using words = each_symbol<huffman>;

TEST_CASE("A grid is the product of its lists, less what does not fit") {
    // `huffman` is no predictor, `mh` takes no symbols, and `int` is nothing at all.
    const auto grid =
        make_grid<variant, policy_list<previous_value, huffman, median_predictor>,
                  policy_list<exact_quantizer, named_policy<"within two", near_lossless<2>>>,
                  policy_list<mh, words, int>>();
    REQUIRE(names_of(grid) == names{"previous-value/exact-quantizer/each-symbol-huffman",
                                    "previous-value/within two/each-symbol-huffman",
                                    "median-predictor/exact-quantizer/each-symbol-huffman",
                                    "median-predictor/within two/each-symbol-huffman"});
    const gray_image picture = scene({40, 30}, 1);
    CHECK(*grid[1].encode(picture.view()) ==
          encode<variant<previous_value, near_lossless<2>, words>>(picture));
    CHECK(*grid[2].encode(picture.view()) ==
          encode<variant<median_predictor, exact_quantizer, words>>(picture));
}

struct lossy_bits : mh {
    static constexpr bool lossy = true;
};

TEST_CASE("Each way in which links can fail to fit is seen without an error") {
    using detail::policies_fit;
    using to_symbols = dpcm<previous_value, exact_quantizer>;
    using to_errors = predict<trained_states<four_pels>>;
    STATIC_REQUIRE(policies_fit<pipeline, to_symbols, words>);
    STATIC_REQUIRE(policies_fit<pipeline, to_errors, mh>);
    STATIC_REQUIRE(policies_fit<pipeline, lossy_bits>);
    STATIC_REQUIRE(!policies_fit<pipeline, to_errors, words>);
    STATIC_REQUIRE(!policies_fit<pipeline, to_errors, to_symbols, words>);
    STATIC_REQUIRE(!policies_fit<pipeline, to_errors, to_errors, words>);
    STATIC_REQUIRE(!policies_fit<pipeline, to_errors, lossy_bits>);
    STATIC_REQUIRE(!policies_fit<pipeline, to_symbols>);
    STATIC_REQUIRE(!policies_fit<pipeline, mh, mh>);
    STATIC_REQUIRE(!policies_fit<pipeline, words>); // A plane of symbols is no picture.
}

template <class Stage, class Coder>
using nested = pipeline<rescan<serpentine_scan>, pipeline<Stage, Coder>>;

TEST_CASE("A stage that suits itself to the next link fits, and a nested misfit does not") {
    using detail::policies_fit;
    using to_symbols = dpcm<previous_value, exact_quantizer>;
    STATIC_REQUIRE(policies_fit<pipeline, rescan<serpentine_scan>, mh>);
    STATIC_REQUIRE(!policies_fit<pipeline, rescan<serpentine_scan>, words>);
    STATIC_REQUIRE(policies_fit<nested, to_symbols, words>);
    STATIC_REQUIRE(!policies_fit<nested, to_symbols, mh>);
    STATIC_REQUIRE(!policies_fit<pipeline, pipeline<pipeline<to_symbols, mh>>>);
}

template <class Quantizer>
using two_bands = subbands<variant<previous_value, exact_quantizer, words>,
                           pipeline<quantized_highs<Quantizer>, words>>;

TEST_CASE("A quantizer with one sign is left out wherever differences are quantized") {
    using detail::policies_fit;
    using one_sign = uniform_quantizer<16>;
    STATIC_REQUIRE(policies_fit<variant, no_prediction, one_sign, words>);
    STATIC_REQUIRE(!policies_fit<variant, previous_value, one_sign, words>);
    STATIC_REQUIRE(!policies_fit<nested, dpcm<previous_value, one_sign>, words>);
    STATIC_REQUIRE(policies_fit<two_bands, near_lossless<2>>);
    STATIC_REQUIRE(!policies_fit<two_bands, one_sign>);
}

template <class Smooth>
using emphasized = pipeline<emphasis<Smooth>, dpcm<previous_value, exact_quantizer>, words>;

TEST_CASE("An adaptive policy is left out of a stage that refuses it") {
    using detail::policies_fit;
    using learner = bias_cancelled<previous_value>;
    STATIC_REQUIRE(policies_fit<variant, learner, jayant_quantizer<8>, words>);
    STATIC_REQUIRE(!policies_fit<two_bands, jayant_quantizer<8>>);
    STATIC_REQUIRE(policies_fit<emphasized, previous_value>);
    STATIC_REQUIRE(!policies_fit<emphasized, learner>);
}

TEST_CASE("Equal names are numbered") {
    using twice = policy_list<mh, named_policy<"other", mh>, mh>;
    CHECK(names_of(make_grid<pipeline, twice>()) == names{"mh#1", "other", "mh#2"});
}

namespace {
struct my_guess : median_predictor {};
template <int Shift, class Sum = long long>
struct leaky {
    struct inner {};
};
template <bool Flag, char Letter>
struct odd_values {};
} // namespace

// CI runs this under GCC and under Clang.
TEST_CASE("A policy's name is the same under every compiler") {
    struct local_policy {};
    CHECK(policy_name<local_policy>() == "local-policy");
    CHECK(policy_name<my_guess>() == "my-guess");
    CHECK(policy_name<leaky<3>>() == "leaky-3");
    CHECK(policy_name<leaky<-3, unsigned char>>() == "leaky--3-uint8");
    CHECK(policy_name<leaky<3>::inner>() == "inner");
    CHECK(policy_name<odd_values<true, '<'>>() == "odd-values-true-60");
    CHECK(policy_name<uniform_quantizer<16, 16, 0>>() == "uniform-quantizer-16");
    CHECK(policy_name<uniform_quantizer<16, 4>>() == "uniform-quantizer-16-4");
    CHECK(policy_name<log_quantizer<8>>() == "table-quantizer-8");
    CHECK(policy_name<run_lengths<huffman, first_run::sent>>() == "run-lengths-huffman");
    CHECK(policy_name<run_lengths<adaptive_rice, first_run::dropped>>() ==
          "run-lengths-adaptive-rice-dropped");
    CHECK(policy_name<pipeline<predict<trained_states<four_pels>>, mr<4>>>() ==
          "predict-trained-states-four-pels-mr-4");
    CHECK(policy_name<mmr>() == "mmr");
}

} // namespace grid_test
