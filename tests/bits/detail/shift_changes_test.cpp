#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/shift_changes.hpp>

namespace shift_changes_test {

using namespace pelpipe;
using namespace pelpipe::support;

unsigned dispatched(const column* from, const detail::change_shift& shift, column* to) noexcept {
    return detail::dispatch_to_avx2(
        best_kernels(), [&](auto set) { return detail::shift_changes_with(set, from, shift, to); });
}

TEST_CASE("Every kernel moves four changing elements, and flags the runs that are too short") {
    const auto kernel =
        GENERATE(&detail::shift_changes, &detail::shift_changes_portably, &dispatched);
    seeded_random random{1};
    for (int trial = 0; trial < 2000; ++trial) {
        std::array<column, 5> from{static_cast<column>(random.below(1U << 30)) - 1};
        detail::change_shift shift;
        std::array<column, 4> expected{};
        unsigned too_short = 0;
        for (std::size_t i = 0; i < 4; ++i) {
            const auto run = static_cast<column>(random.below(trial % 2 == 0 ? 8 : 300));
            from[i + 1] = from[i] + run;
            shift.offsets[i] = static_cast<std::int8_t>(static_cast<int>(random.below(7)) - 3);
            shift.least_runs[i] = static_cast<std::int8_t>(random.below(8));
            expected[i] = from[i + 1] + shift.offsets[i];
            too_short |= run < shift.least_runs[i] ? 1U << i : 0;
        }
        std::array<column, 4> moved{};
        REQUIRE(kernel(&from[1], shift, moved.data()) == too_short);
        REQUIRE(moved == expected);
    }
}

} // namespace shift_changes_test
