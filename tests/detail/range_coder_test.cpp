#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/detail/arithmetic/range_coder.hpp>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace range_coder_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("The range coder carries through bytes of ones") {
    seeded_random random{4};
    for (int trial = 0; trial < 300; ++trial) {
        std::vector<std::pair<std::uint32_t, bool>> decisions(random.below(400));
        vector_sink sink;
        bit_writer out{sink};
        detail::range_encoder encoder{out};
        for (auto& [probability, bit] : decisions) {
            probability = std::array{1U, 32768U, 65535U, 65280U}[random.below(4)];
            bit = random.chance(trial % 3 * 0.1);
            encoder.put(probability, bit);
        }
        encoder.finish();
        REQUIRE_OK(out.finish());
        bit_reader in{sink.bytes};
        detail::range_decoder decoder{in};
        CHECK(std::ranges::all_of(
            decisions, [&](auto each) { return decoder.get(each.first) == each.second; }));
        CHECK((decoder.finish(in) && in.remaining() == 0));
    }
}

} // namespace range_coder_test
