#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/core/detail/heap_sort.hpp>

#include <algorithm>
#include <functional>

namespace heap_sort_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("heap_sort agrees with the standard sort") {
    seeded_random random{1};
    for (std::size_t size = 0; size < 300; ++size) {
        std::vector<std::uint8_t> items = random.bytes(size);
        std::vector<std::uint8_t> expected = items;
        std::ranges::sort(expected);
        detail::heap_sort(items, std::less{});
        REQUIRE(items == expected);
    }
}

} // namespace heap_sort_test
