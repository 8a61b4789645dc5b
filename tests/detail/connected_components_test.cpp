#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/detail/glyphs/connected_components.hpp>

#include <span>
#include <vector>

namespace connected_components_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("Connected components are the pels that touch, if only at a corner") {
    const bilevel_image page = drawn({"#.#..##", "#.#.#..", "###...#", ".......", "#######"});
    std::vector<int> areas;
    detail::component_finder{page}.each_component(5, [&](std::span<const detail::black_run> runs) {
        detail::component_geometry component{runs};
        component.find_centroid(runs);
        areas.push_back(component.black_pels);
    });
    CHECK(areas == std::vector{7, 3, 1, 7});
}

} // namespace connected_components_test
