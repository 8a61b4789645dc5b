#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/orderers/interleaved.hpp>

#include <algorithm>
#include <tuple>

namespace interleaved_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Sorts the pels of an area by level, and lays them out line by line.
void sort_area(const any_dither_matrix& matrix, const bilevel_image& from, std::size_t left,
               std::size_t top, extent area, bilevel_image& to) {
    const extent block = matrix.size();
    std::vector<std::tuple<unsigned, std::size_t, std::size_t, bool>> pels;
    for (std::size_t y = top; y < top + area.height; ++y) {
        for (std::size_t x = left; x < left + area.width; ++x) {
            const std::size_t cell = (y % block.height * block.width) + (x % block.width);
            pels.emplace_back(matrix.levels()[cell], cell, x, from(x, y));
        }
    }
    std::ranges::sort(pels);
    for (std::size_t i = 0; i < pels.size(); ++i) {
        to.set(left + (i % area.width), top + (i / area.width), std::get<bool>(pels[i]));
    }
}

bilevel_image by_sorting(const any_dither_matrix& matrix, interleaving reach,
                         const bilevel_image& picture) {
    const std::size_t band = reach == interleaving::line ? 1 : matrix.size().height;
    const std::size_t extra = picture.width() % matrix.size().width;
    bilevel_image sorted{picture.size()};
    for (std::size_t top = 0; top < picture.height(); top += band) {
        const std::size_t lines = std::min(band, picture.height() - top);
        sort_area(matrix, picture, 0, top, {picture.width() - extra, lines}, sorted);
        sort_area(matrix, picture, picture.width() - extra, top, {extra, lines}, sorted);
    }
    bilevel_image spread = sorted;
    const std::size_t bands = picture.height() / band;
    for (std::size_t y = 0; reach == interleaving::picture && y < bands * band; ++y) {
        std::ranges::copy(sorted.row(y), spread.row((y % band * bands) + (y / band)).begin());
    }
    return spread;
}

TEST_CASE("Two-dimensional interleaving makes a mosaic of one small picture a level") {
    const bilevel_image picture = drawn({"#.#.", "..#.", "#...", "...#"});
    CHECK(reordered(interleaved<interleaving::picture, bayer<2>>{}, picture) ==
          drawn({"##..", "#..#", "...#", "...."}));
}

TEST_CASE("Interleaving equals a sort by level, at any size and on every set of kernels") {
    seeded_random random{2};
    for (const any_dither_matrix& matrix :
         std::vector<any_dither_matrix>{bayer<1>, bayer<2>, bayer<4>, bayer<8>, bayer<16>,
                                        bayer<64>, dither_matrix<3>{6, 7, 8, 5, 0, 1, 4, 3, 2},
                                        dither_matrix<5, 2>{4, 2, 0, 1, 3, 1, 3, 4, 2, 0}}) {
        std::vector<extent> sizes{{1, 1}, {256, 4}, {259, 5}, {1027, 70}};
        while (sizes.size() < 12) {
            sizes.emplace_back(1 + random.below(600), 1 + random.below(20));
        }
        for (const extent size : sizes) {
            const bilevel_image picture = noise(size, 0.5, random.next());
            for (const auto reach :
                 {interleaving::line, interleaving::band, interleaving::picture}) {
                const bilevel_image expected = by_sorting(matrix, reach, picture);
                for (const kernels set : all_kernels) {
                    CAPTURE(matrix.size().width, size.width, size.height, reach, name_of(set));
                    const detail::interleaver orderer{
                        {matrix.size(), matrix.levels()}, reach, size.width, set};
                    REQUIRE(reorders_to(orderer, picture, expected));
                }
            }
        }
    }
}

} // namespace interleaved_test
