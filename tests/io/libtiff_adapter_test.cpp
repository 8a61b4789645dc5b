#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/io/libtiff.hpp>

#include <functional>
#include <memory>

namespace libtiff_adapter_test {

using namespace pelpipe;
using namespace pelpipe::support;

auto open_tiff(const std::filesystem::path& path, const char* mode) {
    std::unique_ptr<TIFF, void (*)(TIFF*)> tiff{TIFFOpen(path.c_str(), mode), TIFFClose};
    REQUIRE(tiff != nullptr);
    return tiff;
}

/// The order of the strips must not matter.
void backwards(std::size_t count, const std::function<void(std::size_t)>& task) {
    while (count-- != 0) {
        task(count);
    }
}

TEST_CASE("libtiff and the adapter both read what the adapter writes, in every compression") {
    const scratch_folder folder;
    const bilevel_image picture = strokes({333, 50}, 4);
    for (const tiff_fax_fields fields :
         {tiff_fax_fields{2, 0, 1}, {3, 0, 1}, {3, 1, 2}, {3, 5, 1}, {4, 0, 1}, {4, 0, 2}}) {
        CAPTURE(fields.compression, fields.t4_options, fields.fill_order);
        {
            const auto tiff = open_tiff(folder / "a.tif", "w");
            set_tiff_resolution(tiff.get(), {204, 98});
            REQUIRE_OK(write_tiff_fax(tiff.get(),
                                      *encode_tiff_fax(picture, *fields.format(), 16, backwards)));
        }
        const auto tiff = open_tiff(folder / "a.tif", "r");
        bilevel_image theirs{picture.size()};
        for (std::uint32_t y = 0; y < theirs.height(); ++y) {
            REQUIRE(TIFFReadScanline(tiff.get(), theirs.row(y).data(), y, 0) == 1);
        }
        CHECK(theirs == picture);
        CHECK(tiff_resolution(tiff.get()) == resolution{204, 98});
        const auto page = read_tiff_fax(tiff.get());
        REQUIRE_OK(page);
        CHECK(page->pieces.size() == 4);
        CHECK(page->format == *fields.format());
        CHECK(decode_tiff_fax(*page, {}, backwards)->image == picture);
        CHECK(read_tiff_fax(tiff.get(), {.max_width = 332}).error().code == errc::limit_exceeded);
    }
}

TEST_CASE("The adapter refuses a framing that TIFF cannot describe") {
    const scratch_folder folder;
    const auto tiff = open_tiff(folder / "a.tif", "w");
    for (const fax_format format :
         {fax_format{.k = -1, .alignment = fax_alignment::byte}, {.k = 0}, {.k = 2}}) {
        const auto page = encode_tiff_fax(drawn({"#."}), format);
        CHECK(write_tiff_fax(tiff.get(), *page).error().code == errc::unsupported);
    }
}

TEST_CASE("A short strip spoils only its own rows, and the report gives the row in the page") {
    const bilevel_image picture = noise({40, 30}, 0.5, 1);
    for (const bool black_is_1 : {true, false}) {
        tiff_fax_page page = *encode_tiff_fax(picture, {.k = -1, .black_is_1 = black_is_1}, 10);
        page.pieces[1] = encode_tiff_fax(picture.view().rows(10, 7), page.format)->pieces[0];
        CHECK(decode_tiff_fax(page).error().row == 17);

        bilevel_image expected = picture;
        copy_pels(bilevel_image{{40, 3}}, expected.mutable_view().rows(17, 3));
        const auto decoded = decode_tiff_fax(page, {.recovery = fax_recovery::repeat_row});
        REQUIRE_OK(decoded);
        CHECK(decoded->image == expected);
        CHECK(decoded->report.missing_rows == 3);
        CHECK(decoded->report.first_damage.row == 17);

        page.pieces.pop_back();
        CHECK(decode_tiff_fax(page).error().code == errc::bad_header);
    }
}

TEST_CASE("The report counts the junk before the first EOL of every strip") {
    // At a width of 72, six bytes of ones also spell a whole row.
    const std::size_t bytes = GENERATE(3U, 6U);
    const bilevel_image picture = noise({72, 60}, 0.5, 1);
    tiff_fax_page page = *encode_tiff_fax(picture, {.end_of_line = true}, 30);
    for (std::vector<std::uint8_t>& strip : page.pieces) {
        strip.insert(strip.begin(), bytes, 0xFF);
    }
    const auto decoded = decode_tiff_fax(page);
    REQUIRE_OK(decoded);
    CHECK(decoded->image == picture);
    CHECK(decoded->report.junk_bits == bytes * 8 * 2);
}

TEST_CASE("Tiles of any width are joined, and cut at the page's edge") {
    tiff_fax_page page{{5, 3}, {3, 2}, {.k = -1}, {}};
    for (const bilevel_image& tile : {drawn({"#..", ".#."}), drawn({".##", "#.#"}),
                                      drawn({"..#", "###"}), drawn({"###", "###"})}) {
        page.pieces.push_back(libtiff_encode(tile));
    }
    CHECK(decode_tiff_fax(page)->image == drawn({"#...#", ".#.#.", "..###"}));
}

} // namespace libtiff_adapter_test
