#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/orderers/level_columns.hpp>
#include <pelpipe/orderers/level_strips.hpp>
#include <pelpipe/orderers/snake.hpp>
#include <pelpipe/orderers/tiled.hpp>

namespace tiled_test {

using namespace pelpipe;
using namespace pelpipe::support;

constexpr dither_matrix<3> spiral{6, 7, 8, 5, 0, 1, 4, 3, 2};
constexpr dither_matrix<5, 2> repeats{4, 2, 0, 1, 3, 1, 3, 4, 2, 0};

template <class Layout, auto Matrix>
detail::tile_view tile() {
    static_assert(permutes_tile<Layout, Matrix>);
    return {detail::tile_of<Layout, Matrix>.size, detail::tile_of<Layout, Matrix>.cells};
}

bilevel_image pel_by_pel(detail::tile_view whole, const bilevel_image& picture) {
    bilevel_image moved{picture.size()};
    for (std::size_t top = 0; top < picture.height(); top += whole.size.height) {
        for (std::size_t left = 0; left < picture.width(); left += whole.size.width) {
            const extent part{std::min(whole.size.width, picture.width() - left),
                              std::min(whole.size.height, picture.height() - top)};
            const auto cells = detail::cut_tile(whole, part);
            for (std::size_t i = 0; i < cells.size(); ++i) {
                moved.set(left + (i % part.width), top + (i / part.width),
                          picture(left + cells[i].source.x, top + cells[i].source.y));
            }
        }
    }
    return moved;
}

TEST_CASE("Tiles move as they would pel by pel, at any size and on every set of kernels") {
    seeded_random random{4};
    for (const detail::tile_view whole :
         {tile<level_columns<4>, bayer<4>>(), tile<level_columns<2>, bayer<4>>(),
          tile<snake<level_strips<2>>, bayer<4>>(), tile<level_strips<1>, bayer<4>>(),
          tile<snake<level_strips<1>>, bayer<8>>(), tile<level_strips<1>, bayer<2>>(),
          tile<snake<level_strips<1>>, spiral>(), tile<level_columns<5>, repeats>()}) {
        std::vector<extent> sizes{{1, 1}, {64, 8}, {127, 16}, {1, 300}, {1030, 170}};
        while (sizes.size() < 25) {
            sizes.emplace_back(1 + random.below(300), 1 + random.below(35));
        }
        for (const extent size : sizes) {
            const bilevel_image picture = noise(size, 0.5, random.next());
            const bilevel_image expected = pel_by_pel(whole, picture);
            for (const kernels set : all_kernels) {
                CAPTURE(whole.size.width, whole.size.height, size.width, size.height, name_of(set));
                REQUIRE(reorders_to(detail::tile_mover{whole, size.width, set}, picture, expected));
            }
        }
    }
}

template <auto Matrix>
void check_upright_bars() {
    const std::size_t pels = Matrix.levels().size();
    const extent size{4 * pels, 2 * Matrix.size().height};
    const bilevel_image dither = ordered_dither(gray_image{size, 85}, Matrix);
    const std::size_t white = ((85 * pels) + 128) / 256;
    bilevel_image bars{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            bars.set(x, y, (x + white) % (2 * pels) >= 2 * white);
        }
    }
    CHECK(reordered(tiled<level_strips<1>, Matrix>{}, dither) == bars);
}

TEST_CASE("Strips turn a flat gray into upright bars, whatever the matrix") {
    check_upright_bars<bayer<2>>();
    check_upright_bars<bayer<4>>();
    check_upright_bars<bayer<8>>();
    check_upright_bars<bayer<16>>();
    check_upright_bars<spiral>();
}

} // namespace tiled_test
