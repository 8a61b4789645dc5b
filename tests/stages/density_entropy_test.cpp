#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/good_bad_runs.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/zero_runs.hpp>
#include <pelpipe/orderers/good_bad.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/stages/density_entropy.hpp>
#include <pelpipe/stages/predict.hpp>

namespace density_entropy_test {

using namespace pelpipe;
using namespace pelpipe::support;

using errors = predict<trained_states<four_pels>, good_bad<10>>;

TEMPLATE_TEST_CASE("Neither density_entropy nor nesting hides the classes from a coder", "",
                   zero_runs<huffman>, good_bad_runs<huffman>) {
    struct derived : pipeline<TestType> {};
    using metered = pipeline<errors, density_entropy, TestType>;
    const bilevel_image page = strokes({203, 60}, 1);
    const std::vector<std::uint8_t> flat = encode<pipeline<errors, TestType>>(page);
    CHECK(encode<pipeline<errors, pipeline<TestType>>>(page) == flat);
    CHECK(encode<pipeline<errors, pipeline<derived>>>(page) == flat);
    CHECK(encode<metered>(page) == flat);
    CHECK(encode<pipeline<errors, pipeline<density_entropy, derived>>>(page) == flat);

    // Ordering the errors keeps their density.
    const auto plain = measure<pipeline<errors, density_entropy, run_lengths<huffman>>>(page);
    CHECK(measure<metered>(page)->entropy_bits_per_pel == Approx(plain->entropy_bits_per_pel));
}

TEST_CASE("density_entropy reports the entropy of the density of ones") {
    const auto measured =
        measure<pipeline<density_entropy, zero_runs<huffman>>>(drawn({"#...", "..#."}));
    CHECK(measured->entropy_bits_per_pel == Approx(0.811278));
}

} // namespace density_entropy_test
