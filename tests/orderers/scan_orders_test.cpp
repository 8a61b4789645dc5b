#include "support/catch.hpp"

#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/orderers/shift_register_scan.hpp>

#include <vector>

namespace scan_orders_test {

using namespace pelpipe;

bool visits_each_once(extent size) {
    std::vector<std::uint8_t> visits(size.width * size.height);
    shift_register_scan::for_each_pel(size, [&](std::size_t pel) { ++visits.at(pel); });
    return std::ranges::all_of(visits, [](int count) { return count == 1; });
}

TEST_CASE("The shift register has its maximal length at every size") {
    for (unsigned bits = 0; bits <= 20; ++bits) {
        CAPTURE(bits);
        CHECK(visits_each_once({1U << bits, 1}));
        CHECK(visits_each_once({1, (1U << bits) + 1}));
    }
    CHECK(visits_each_once({1201, 1001}));
}

TEST_CASE("A serpentine scan turns at the end of each row") {
    std::vector<std::size_t> path;
    serpentine_scan::for_each_pel({2, 3}, [&](std::size_t pel) { path.push_back(pel); });
    CHECK(path == std::vector<std::size_t>{0, 1, 3, 2, 4, 5});
}

} // namespace scan_orders_test
