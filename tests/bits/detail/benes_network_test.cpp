#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/detail/benes_network.hpp>

namespace benes_network_test {

using namespace pelpipe;
using namespace pelpipe::detail;
using namespace pelpipe::support;

std::vector<word> string_at(word_lanes& strings, std::size_t words, std::size_t lane) {
    std::vector<word> string(words);
    for (std::size_t w = 0; w < words; ++w) {
        string[w] = strings[w][lane];
    }
    return string;
}

std::vector<word> plainly_permuted(const std::vector<word>& string,
                                   const std::vector<std::uint32_t>& sources) {
    std::vector<word> permuted(string.size());
    for (std::size_t i = 0; i < sources.size(); ++i) {
        permuted[i / 64] |= ((string[sources[i] / 64] >> (sources[i] % 64)) & 1U) << (i % 64);
    }
    return permuted;
}

TEST_CASE("A Benes network makes any permutation, and undoes it, on every set of kernels") {
    seeded_random random{1};
    for (const std::size_t words : {1U, 2U, 4U, 32U}) {
        for (const std::size_t lanes : {1U, 9U, 32U, 33U}) {
            std::vector<std::uint32_t> sources = unmoved_bits(words);
            for (std::size_t i = 1; i < sources.size(); ++i) {
                std::swap(sources[i], sources[random.below(i + 1)]);
            }
            word_lanes strings{words, lanes};
            std::vector<std::vector<word>> originals;
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                for (std::size_t w = 0; w < words; ++w) {
                    strings[w][lane] = random.next();
                }
                originals.push_back(string_at(strings, words, lane));
            }
            for (const kernels set : all_kernels) {
                CAPTURE(words, lanes, name_of(set));
                const swap_network network{benes_swaps(sources), set};
                network.apply(permuting::forward, strings, lanes);
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    REQUIRE(string_at(strings, words, lane) ==
                            plainly_permuted(originals[lane], sources));
                }
                network.apply(permuting::inverse, strings, lanes);
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    REQUIRE(string_at(strings, words, lane) == originals[lane]);
                }
            }
        }
    }
}

TEST_CASE("A Benes network leaves out the swaps that move nothing") {
    std::vector<std::uint32_t> sources = unmoved_bits(4);
    CHECK(benes_swaps(sources).empty());
    std::swap(sources[3], sources[3 + 128]);
    CHECK(benes_swaps(sources).size() == 1);
}

} // namespace benes_network_test
