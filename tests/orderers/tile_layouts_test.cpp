#include "support/catch.hpp"
#include "support/reordering.hpp"

#include <pelpipe/orderers/level_columns.hpp>
#include <pelpipe/orderers/level_strips.hpp>
#include <pelpipe/orderers/snake.hpp>
#include <pelpipe/orderers/tiled.hpp>

#include <string>

namespace tile_layouts_test {

using namespace pelpipe;
using namespace pelpipe::support;

using table = std::vector<std::string>;

/// Follows one black pel at a time, and names it where it lands: its block's letter in `blocks`,
/// then its level in eq. (1).
table traced(const picture_orderer auto& orderer, const table& blocks) {
    constexpr std::array levels{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
    const extent size{4 * blocks.front().size(), 4 * blocks.size()};
    std::vector<std::string> names(size.width * size.height);
    for (std::size_t from = 0; from < names.size(); ++from) {
        const std::size_t x = from % size.width;
        const std::size_t y = from / size.width;
        bilevel_image dot{size};
        dot.set(x, y, true);
        const bilevel_image moved = reordered(orderer, dot);
        for (std::size_t to = 0; to < names.size(); ++to) {
            if (moved(to % size.width, to / size.width)) {
                names[to] += blocks[y / 4][x / 4] + std::to_string(levels[(y % 4 * 4) + (x % 4)]);
            }
        }
    }
    table lines(size.height);
    for (std::size_t i = 0; i < names.size(); ++i) {
        lines[i / size.width] += (i % size.width == 0 ? "" : " ") + names[i];
    }
    return lines;
}

TEST_CASE("The 4x4 layout for run lengths is eq. (3)") {
    CHECK(traced(tiled<level_columns<4>, bayer<4>>{}, {"AB"}) ==
          table{"A0 A1 A2 A3 B3 B2 B1 B0",     //
                "A4 A5 A6 A7 B7 B6 B5 B4",     //
                "A8 A9 A10 A11 B11 B10 B9 B8", //
                "A12 A13 A14 A15 B15 B14 B13 B12"});
}

TEST_CASE("The 2x8 layout is Table I") {
    CHECK(traced(tiled<level_columns<2>, bayer<4>>{}, {"AC", "BD"}) ==
          table{"A0 A1 B1 B0 D0 D1 C1 C0",         //
                "A2 A3 B3 B2 D2 D3 C3 C2",         //
                "A4 A5 B5 B4 D4 D5 C5 C4",         //
                "A6 A7 B7 B6 D6 D7 C7 C6",         //
                "A8 A9 B9 B8 D8 D9 C9 C8",         //
                "A10 A11 B11 B10 D10 D11 C11 C10", //
                "A12 A13 B13 B12 D12 D13 C13 C12", //
                "A14 A15 B15 B14 D14 D15 C15 C14"});
}

TEST_CASE("The 4x4 layout for the two-dimensional code is eq. (4)") {
    CHECK(traced(tiled<level_strips<4>, bayer<4>>{}, {"AB"}) ==
          table{"A0 A4 A8 A12 B15 B11 B7 B3", //
                "A1 A5 A9 A13 B14 B10 B6 B2", //
                "A2 A6 A10 A14 B13 B9 B5 B1", //
                "A3 A7 A11 A15 B12 B8 B4 B0"});
}

TEST_CASE("The 8x2 layout is Table II") {
    // Small letters stand for the paper's primed ones.
    const table expected{"A0 A2 A4 A6 A8 A10 A12 A14 D15 D13 D11 D9 D7 D5 D3 D1",
                         "A1 A3 A5 A7 A9 A11 A13 A15 D14 D12 D10 D8 D6 D4 D2 D0",
                         "B1 B3 B5 B7 B9 B11 B13 B15 C14 C12 C10 C8 C6 C4 C2 C0",
                         "B0 B2 B4 B6 B8 B10 B12 B14 C15 C13 C11 C9 C7 C5 C3 C1",
                         "b0 b2 b4 b6 b8 b10 b12 b14 c15 c13 c11 c9 c7 c5 c3 c1",
                         "b1 b3 b5 b7 b9 b11 b13 b15 c14 c12 c10 c8 c6 c4 c2 c0",
                         "a1 a3 a5 a7 a9 a11 a13 a15 d14 d12 d10 d8 d6 d4 d2 d0",
                         "a0 a2 a4 a6 a8 a10 a12 a14 d15 d13 d11 d9 d7 d5 d3 d1"};
    CHECK(traced(tiled<snake<level_strips<2>>, bayer<4>>{}, {"ABCD", "abcd"}) == expected);
}

/// For each pair of letters, a line of the first block's rising levels and the second's falling.
table rising_and_falling(const table& pairs) {
    table lines;
    for (const std::string& pair : pairs) {
        std::string& line = lines.emplace_back();
        for (int x = 0; x < 32; ++x) {
            line += x == 0 ? "" : " ";
            line += pair[x < 16 ? 0 : 1] + std::to_string(x < 16 ? x : 31 - x);
        }
    }
    return lines;
}

TEST_CASE("The 16x1 layouts put each block on one line") {
    const table blocks{"ABCDEFGH", "abcdefgh"};
    CHECK(traced(tiled<level_strips<1>, bayer<4>>{}, blocks) ==
          rising_and_falling({"AH", "BG", "CF", "DE", "ah", "bg", "cf", "de"}));
    CHECK(traced(tiled<snake<level_strips<1>>, bayer<4>>{}, blocks) ==
          rising_and_falling({"AH", "BG", "CF", "DE", "de", "cf", "bg", "ah"}));
}

TEST_CASE("A tile that the edge cuts closes up along its like thresholds") {
    CHECK(traced(tiled<level_strips<1>, bayer<4>>{}, {"AB"}) ==
          table{"A0 A2 A4 A6 A8 A10 A12 A14", //
                "B0 B2 B4 B6 B8 B10 B12 B14", //
                "A1 A3 A5 A7 A9 A11 A13 A15", //
                "B1 B3 B5 B7 B9 B11 B13 B15"});
    CHECK(traced(tiled<level_columns<2>, bayer<4>>{}, {"AC"}) ==
          table{"A0 A1 C1 C0 A2 A3 C3 C2",     //
                "A4 A5 C5 C4 A6 A7 C7 C6",     //
                "A8 A9 C9 C8 A10 A11 C11 C10", //
                "A12 A13 C13 C12 A14 A15 C15 C14"});
}

/// One block a tile. Ranks go line by line, from `First` on and in steps of `Step`.
template <std::size_t First, std::size_t Step, std::size_t Block = 0>
struct stepping {
    static constexpr extent blocks(extent /*block*/) { return {1, 1}; }
    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) {
        return {.block_x = Block, .rank = First + (((y * block.width) + x) * Step % 16)};
    }
};

TEST_CASE("A user's layout works as it is declared") {
    CHECK(traced(tiled<stepping<0, 3>, bayer<4>>{}, {"A"}) ==
          table{"A0 A3 A6 A9", "A12 A15 A2 A5", "A8 A11 A14 A1", "A4 A7 A10 A13"});
}

TEST_CASE("A layout that is no permutation is refused at compile time") {
    STATIC_REQUIRE(permutes_tile<stepping<0, 1>, bayer<4>>);
    STATIC_REQUIRE_FALSE(permutes_tile<stepping<0, 2>, bayer<4>>);
    STATIC_REQUIRE_FALSE(permutes_tile<stepping<1, 1>, bayer<4>>);
    STATIC_REQUIRE_FALSE(permutes_tile<stepping<0, 1, 1>, bayer<4>>);
    STATIC_REQUIRE_FALSE(permutes_tile<level_strips<3>, bayer<4>>);
    STATIC_REQUIRE_FALSE(permutes_tile<level_columns<3>, bayer<4>>);
    STATIC_REQUIRE_FALSE(permutes_tile<level_columns<8>, bayer<4>>);
}

} // namespace tile_layouts_test
