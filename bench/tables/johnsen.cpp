// The tables of docs/johnsen.md. Given a folder, it also writes that page's pictures there.

#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/johnsen.hpp>
#include <support/corpus.hpp>
#include <support/dithering_peers.hpp>

#include <png.h>

#include <array>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <span>
#include <stdexcept>

namespace {

using namespace pelpipe;

template <picture_coder Pipeline>
measurement measured(bilevel_view picture) {
    return *measure<Pipeline>(picture);
}

struct row {
    const char* name;
    measurement (*measure)(bilevel_view);
    /// The paper's Karen, Engineering drawing and House.
    const char* lengths = "| |";
    const char* entropies = "| |";
};

constexpr std::array<row, 13> paper_rows{{
    {"`mh` alone", measured<mh>},
    {"`judice::interleave_1d`", measured<judice::interleave_1d>, "0.433 | 0.607 | 0.365",
     "0.313 | 0.429 | 0.276"},
    {"`judice::interleave_2d`", measured<judice::interleave_2d>, "0.390 | 0.592 | 0.327",
     "0.293 | 0.420 | 0.256"},
    {"`johnsen::runs_4x4`", measured<johnsen::runs_4x4>, "0.395 | 0.661 | 0.383",
     "0.302 | 0.468 | 0.293"},
    {"`johnsen::runs_2x8`", measured<johnsen::runs_2x8>, "0.381 | 0.633 | 0.372",
     "0.366 | 0.433 | 0.262"},
    {"`mmr` alone", measured<mmr>},
    {"`judice::interleave_2d_read`", measured<judice::interleave_2d_read>, "0.328 | 0.609 | 0.291",
     "0.272 | 0.478 | 0.245"},
    {"`judice::fourth_line`", measured<judice::fourth_line>},
    {"`johnsen::read_4x4`", measured<johnsen::read_4x4>, "0.514 | 0.701 | 0.475",
     "0.436 | 0.608 | 0.388"},
    {"`johnsen::read_8x2`", measured<johnsen::read_8x2>, "0.321 | 0.642 | 0.309",
     "0.271 | 0.526 | 0.265"},
    {"`johnsen::read_16x1`", measured<johnsen::read_16x1>, "0.306 | 0.621 | 0.301",
     "0.247 | 0.500 | 0.243"},
    {"`johnsen::read_16x1_snake`", measured<johnsen::read_16x1_snake>},
    {"`johnsen::adaptive`", measured<johnsen::adaptive>},
}};

template <tile_layout Layout, coder Coder>
using by_8x8 = pipeline<reorder<tiled<Layout, bayer<8>>>, Coder>;

constexpr std::array<row, 11> rows_8x8{{
    {"`mmr` alone", measured<mmr>},
    {"`level_columns<8>`, `mh`", measured<by_8x8<level_columns<8>, mh>>},
    {"`level_columns<2>`, `mh`", measured<by_8x8<level_columns<2>, mh>>},
    {"`level_strips<8>`, `mmr`", measured<by_8x8<level_strips<8>, mmr>>},
    {"`snake<level_strips<4>>`, `mmr`", measured<by_8x8<snake<level_strips<4>>, mmr>>},
    {"`snake<level_strips<2>>`, `mmr`", measured<by_8x8<snake<level_strips<2>>, mmr>>},
    {"`snake<level_strips<1>>`, `mmr`", measured<by_8x8<snake<level_strips<1>>, mmr>>},
    {"`interleaving::picture`, `mmr`",
     measured<pipeline<reorder<interleaved<interleaving::picture, bayer<8>>>, mmr>>},
    {"`johnsen::runs_2x8` (4x4)", measured<johnsen::runs_2x8>},
    {"`johnsen::read_16x1_snake` (4x4)", measured<johnsen::read_16x1_snake>},
    {"`johnsen::adaptive`", measured<johnsen::adaptive>},
}};

void print_table(std::span<const row> rows, const any_dither_matrix& matrix,
                 double measurement::* figure, const char* row::* published = nullptr) {
    std::printf("| | camera | astronaut | chelsea | coffee |%s\n|---|--:|--:|--:|--:|%s\n",
                published != nullptr ? " Karen | Drawing | House |" : "",
                published != nullptr ? "--:|--:|--:|" : "");
    for (const row& shown : rows) {
        std::printf("| %s |", shown.name);
        for (const std::string_view name : support::photo_names) {
            std::printf(" %.3f |",
                        shown.measure(ordered_dither(support::photo(name), matrix)).*figure);
        }
        if (published != nullptr) {
            std::printf(" %s |", shown.*published);
        }
        std::printf("\n");
    }
    std::printf("\n");
}

void print_foreign_row(const char* name, const bilevel_image& page) {
    bit_writer counter;
    const auto choice = estimated_dither<mmr>{}.train(page, counter);
    std::printf("| %s | %.3f | %.3f | %.3f | %zux%zu, %s |\n", name,
                measured<mmr>(page).bits_per_pel,
                measured<johnsen::read_16x1_snake>(page).bits_per_pel,
                measured<johnsen::adaptive>(page).bits_per_pel, choice.block.width,
                choice.block.height, choice.strips ? "strips" : "interleaved");
}

void print_foreign_table(const gray_image& camera) {
    constexpr dither_matrix<4> transposed{0, 12, 3, 15, 8, 4, 11, 7, 2, 14, 1, 13, 10, 6, 9, 5};
    constexpr dither_matrix<4> shifted{11, 1, 9, 3, 7, 13, 5, 15, 8, 2, 10, 0, 4, 14, 6, 12};
    std::printf("| Dither of camera | `mmr` | `read_16x1_snake` | `adaptive` | Its choice |\n"
                "|---|--:|--:|--:|---|\n");
    const extent rest{camera.width() - 1, camera.height() - 2};
    print_foreign_row("`bayer<4>`, cropped by (1, 2)",
                      ordered_dither(camera.view().crop(1, 2, rest), shifted));
    print_foreign_row("`bayer<4>`, transposed", ordered_dither(camera, transposed));
    for (const support::dithering_peer& peer : support::dithering_peers) {
        print_foreign_row(peer.name, support::dithered_by(peer, camera));
    }
}

void write_png(const std::filesystem::path& path, const bilevel_image& page) {
    gray_image indices{page.size()};
    for (std::size_t i = 0; i < indices.pels().size(); ++i) {
        indices.pels()[i] = page(i % page.width(), i / page.width()) ? 1 : 0;
    }
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = static_cast<png_uint_32>(page.width());
    image.height = static_cast<png_uint_32>(page.height());
    image.format = PNG_FORMAT_GRAY | PNG_FORMAT_FLAG_COLORMAP;
    image.colormap_entries = 2;
    constexpr std::array<std::uint8_t, 2> colours{255, 0};
    if (png_image_write_to_file(&image, path.string().c_str(), 0, indices.data(), 0,
                                colours.data()) == 0) {
        throw std::runtime_error("cannot write " + path.string() + ": " + image.message);
    }
}

void write_pictures(const std::filesystem::path& folder, const gray_image& camera) {
    const bilevel_image page = ordered_dither(camera.view().crop(96, 32, {320, 320}));
    write_png(folder / "dither.png", page);
    write_png(folder / "dither-runs-4x4.png", to_fax_page<johnsen::runs_4x4>(page)->page);
    write_png(folder / "dither-read-16x1.png", to_fax_page<johnsen::read_16x1>(page)->page);
    write_png(folder / "dither-interleave-2d.png", to_fax_page<judice::interleave_2d>(page)->page);
}

} // namespace

int main(int argc, char** argv) try {
    print_table(paper_rows, bayer<4>, &measurement::bits_per_pel, &row::lengths);
    print_table(paper_rows, bayer<4>, &measurement::entropy_bits_per_pel, &row::entropies);
    print_table(rows_8x8, bayer<8>, &measurement::bits_per_pel);
    const gray_image camera = support::photo("camera");
    if (argc > 1) {
        write_pictures(argv[1], camera);
    }
    print_foreign_table(camera);
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
