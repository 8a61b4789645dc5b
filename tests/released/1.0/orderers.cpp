#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/orderers/estimated_dither.hpp>
#include <pelpipe/orderers/good_bad.hpp>
#include <pelpipe/orderers/good_states.hpp>
#include <pelpipe/orderers/graded.hpp>
#include <pelpipe/orderers/interleaved.hpp>
#include <pelpipe/orderers/level_columns.hpp>
#include <pelpipe/orderers/level_strips.hpp>
#include <pelpipe/orderers/line_orderer.hpp>
#include <pelpipe/orderers/picture_orderer.hpp>
#include <pelpipe/orderers/scan_order.hpp>
#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/orderers/shift_register_scan.hpp>
#include <pelpipe/orderers/snake.hpp>
#include <pelpipe/orderers/tile_layout.hpp>
#include <pelpipe/orderers/tiled.hpp>
#include <pelpipe/stages/reorder.hpp>
#include <pelpipe/stages/rescan.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace released {
namespace {

// A user's policies, in the shapes that the docs give.
// NOLINTBEGIN(readability-convert-member-functions-to-static, modernize-use-nodiscard)
struct nearly_certain {
    static constexpr unsigned classes = 2;
    static unsigned classify(prediction_record seen) {
        return seen.right > 1000 * seen.wrong ? 0 : 1;
    }
};

struct by_state {
    static constexpr unsigned classes = 32;
    unsigned classify(std::uint32_t state) const { return state % classes; }
};

struct upside_down {
    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        for (std::size_t y = 0; y < from.height(); ++y) {
            copy_pels(from.rows(from.height() - 1 - y, 1), to.rows(y, 1));
        }
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const { reorder(from, to); }
};

struct swapped_pairs {
    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        const bilevel_image copy{from};
        fill_pels(to, false);
        for (std::size_t y = 0; y < from.height(); ++y) {
            for (std::size_t x = 0; x < from.width(); ++x) {
                to.set(x, y, copy(std::min(x ^ 1U, from.width() - 1), y));
            }
        }
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const { reorder(from, to); }
    swapped_pairs for_width(std::size_t /*width*/) const { return {}; }
    std::size_t band_height() const { return 1; }
};

struct my_trained_orderer {
    upside_down train(bilevel_view /*picture*/, bit_writer& out) const {
        out.put(0xAA, 8);
        return {};
    }
    result<upside_down> read(bit_reader& in, extent /*size*/) const {
        in.skip(8);
        return upside_down{};
    }
};

struct ranks_in_lines {
    static constexpr extent blocks(extent /*block*/) { return {1, 1}; }
    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) {
        return {.block_x = 0, .block_y = 0, .rank = (y * block.width) + x};
    }
};

struct backwards {
    template <class Visit>
    void for_each_pel(extent size, Visit visit) const {
        for (std::size_t left = size.width * size.height; left > 0; --left) {
            visit(left - 1);
        }
    }
};
// NOLINTEND(readability-convert-member-functions-to-static, modernize-use-nodiscard)

constexpr dither_matrix<2> crossed{3, 1, 2, 0};

static_assert(line_orderer<nearly_certain> && line_orderer<by_state> && max_state_classes >= 32);
static_assert(line_orderer<unordered> && line_orderer<good_bad<>> && line_orderer<good_states<0>> &&
              line_orderer<graded<8>>);
static_assert(picture_orderer<upside_down> && band_orderer<swapped_pairs>);
static_assert(trained_picture_orderer<my_trained_orderer>);
static_assert(trained_picture_orderer<estimated_dither<bit_a_pel>>);
static_assert(band_orderer<tiled<level_columns<2>, bayer<4>>>);
static_assert(band_orderer<interleaved<interleaving::line, bayer<4>>>);
static_assert(band_orderer<interleaved<interleaving::band, crossed>>);
static_assert(picture_orderer<interleaved<interleaving::picture, crossed>>);
static_assert(tile_layout<ranks_in_lines> && permutes_tile<ranks_in_lines, crossed>);
static_assert(permutes_tile<level_columns<2>, bayer<4>> &&
              permutes_tile<snake<level_strips<1>>, bayer<4>>);
static_assert(level_columns<2>::blocks({4, 4}) == extent{2, 2});
static_assert(level_strips<1>::pel_at(5, 0, {4, 4}).rank == 5);
static_assert(scan_order<backwards> && scan_order<serpentine_scan> &&
              scan_order<shift_register_scan>);

void line_orderers() {
    const prediction_record one_in_twenty{.right = 19, .wrong = 1};
    CHECK(nearly_certain::classify(one_in_twenty) == 1);
    CHECK(unordered::classes == 1 && unordered{}.classify(5) == 0);
    CHECK(good_bad<10>{}.classify(one_in_twenty) == 0);
    CHECK(good_bad<10, 1000>{}.classify(one_in_twenty) == 1);
    CHECK(good_bad<>{.parts = 1, .whole = 200}.classify(one_in_twenty) == 1);
    CHECK(good_states<0, 3>{}.classify(3) == 0 && good_states<0, 3>{}.classify(1) == 1);
    CHECK(graded<8>::classes == 8 && graded<8>{}.classify({3, 1}) == 6);
}

void picture_orderers() {
    const bilevel_image page = page_from({8, 2}, {0xAA, 0x00});
    const pipeline<reorder<upside_down>, bit_a_pel> flipped{{.orderer = {}}, {}};
    CHECK(encode(page, flipped) == octets{0x00, 0xAA} && comes_back(page, flipped));
    using banded = pipeline<reorder<swapped_pairs>, bit_a_pel>;
    CHECK(encode<banded>(page) == octets{0x55, 0x00} && comes_back<banded>(page));
    using trained = pipeline<reorder<my_trained_orderer>, bit_a_pel>;
    CHECK(encode<trained>(page) == octets{0xAA, 0x00, 0xAA} && comes_back<trained>(page));

    // The black pels are those of the highest level, which go last.
    bilevel_image moved{page.size()};
    bilevel_image back{page.size()};
    const tiled<ranks_in_lines, crossed> tiles;
    tiles.reorder(page, moved);
    const auto bands = tiles.for_width(8);
    bands.restore(moved, back);
    CHECK(moved == page_from({8, 2}, {0x00, 0x55}) && back == page && bands.band_height() == 2);
    const interleaved<interleaving::picture, crossed> mosaic;
    mosaic.reorder(page, moved);
    mosaic.restore(moved, back);
    CHECK(moved == page_from({8, 2}, {0x00, 0x0F}) && back == page);

    [[maybe_unused]] const estimated_dither<bit_a_pel> estimate{.judge = {}};
}

void scan_orders() {
    std::vector<std::size_t> path;
    const auto note = [&](std::size_t pel) { path.push_back(pel); };
    serpentine_scan{}.for_each_pel({3, 2}, note);
    CHECK(std::ranges::equal(path, std::array{0U, 1U, 2U, 5U, 4U, 3U}));
    path.clear();
    shift_register_scan{}.for_each_pel({3, 2}, note);
    CHECK(std::ranges::is_permutation(path, std::array{0U, 1U, 2U, 3U, 4U, 5U}));

    const gray_image photo = photo_from({2, 2}, {1, 2, 3, 4});
    const pipeline<rescan<backwards>, byte_a_sample> chain{{.order = {}}, {}};
    const octets coded = encode(photo, chain);
    CHECK(coded == octets{4, 3, 2, 1} && comes_back(photo, chain));
}

} // namespace

void orderers() {
    line_orderers();
    picture_orderers();
    scan_orders();
}

} // namespace released
