#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/core/limits.hpp>
#include <pelpipe/io/carrier_tag.hpp>
#include <pelpipe/io/gray_converter.hpp>
#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/io/libtiff.hpp>
#include <pelpipe/io/orientation.hpp>
#include <pelpipe/io/pel.hpp>
#include <pelpipe/io/pnm.hpp>
#include <pelpipe/io/resolution.hpp>
#include <pelpipe/io/tiff_fax_page.hpp>
#include <pelpipe/pipeline/any_picture.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>
#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <tiffio.h>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace released {
namespace {

constexpr limits tiny{.max_width = 1};

octets text_bytes(std::string_view text) { return {text.begin(), text.end()}; }

void pel_files() {
    const octets stream{0x38, 0x38};
    vector_sink file;
    pel_writer<vector_sink> writer{file};
    const resolution fine{.x = 204, .y = 196, .per_inch = true};
    CHECK(writer.add({.pipeline = "mine", .size = {8, 2}, .resolution = fine, .stream = stream}));
    CHECK(writer.add({"other", {16, 1}, {}, stream}) && writer.finish());
    CHECK(is_pel(file.bytes) && !is_pel(stream) && file.bytes[1] == 'P');

    pel_reader reader{file.bytes};
    const pel_page page = reader.next()->value();
    CHECK(page.pipeline == "mine" && page.size == extent{8, 2} && page.resolution == fine);
    CHECK(std::ranges::equal(page.stream, stream));
    CHECK(reader.next()->value().pipeline == "other" && !reader.next()->has_value());

    const std::vector known{make_any_pipeline<bit_a_pel>("mine")};
    const result<any_image> back = decode_pel_page(page, known);
    CHECK(back && std::get<bilevel_image>(*back) == bar_page());
    CHECK(fails_with(decode_pel_page(page, known, tiny), errc::limit_exceeded));
}

void pnm_files() {
    vector_sink file;
    CHECK(write_pnm(bar_page(), file) && file.bytes == text_bytes("P4\n8 2\n88"));
    CHECK(write_pnm(ramp_photo(), file) && is_pnm(file.bytes) && !is_pnm(text_bytes("GIF89a")));
    const result<pnm_picture> first = read_pnm(file.bytes);
    CHECK(first && std::get<bilevel_image>(first->image) == bar_page() && first->bytes_read == 9);
    const result<pnm_picture> second = read_pnm(std::span{file.bytes}.subspan(9));
    CHECK(second && std::get<gray_image>(second->image) == ramp_photo());
    CHECK(fails_with(read_pnm(file.bytes, tiny), errc::limit_exceeded));

    const dropped_detail red = read_pnm(text_bytes("P3 1 1 255 255 0 0 "))->dropped;
    const dropped_detail deep = read_pnm(text_bytes("P2 1 1 65535 1000 "))->dropped;
    CHECK(red.colour && !deep.colour && deep.depth);
    [[maybe_unused]] const gray_converter converter{3, 255};
}

void jbig2_files() {
    // A generic region in T.6 is a flags byte of 1, then the code.
    octets stream = bar_in_t6();
    stream.insert(stream.begin(), 1);
    const jbig2_region region{
        .size = {8, 2}, .stream = stream, .x = 0, .y = 0, .combination = jbig2_operator::bit_or};
    const jbig2_page page{
        .size = {8, 2}, .regions = {region}, .resolution = {254, 254}, .starts_black = false};

    for (const jbig2_layout layout : {jbig2_layout{.organisation = jbig2_organisation::sequential,
                                                   .stripe_height = 2,
                                                   .unknown_lengths = true},
                                      jbig2_layout{jbig2_organisation::random_access}}) {
        const octets file = *write_jbig2({&page, 1}, layout);
        const result<std::vector<jbig2_page>> pages = read_jbig2(file);
        CHECK(is_jbig2(file) && pages && pages->size() == 1 &&
              about(pages->front().resolution.x, 254));
        CHECK(pages && *decode_jbig2(pages->front()) == bar_page());
    }
    CHECK(is_jbig2(*write_jbig2({&page, 1})) && !is_jbig2(stream));
    CHECK(fails_with(decode_jbig2(page, tiny), errc::limit_exceeded));

    const octets embedded = *write_jbig2({&page, 1}, {jbig2_organisation::embedded});
    const octets globals;
    const result<jbig2_page> in_pdf = read_embedded_jbig2(embedded);
    CHECK(in_pdf && *decode_jbig2(*in_pdf) == bar_page() && read_embedded_jbig2(embedded, globals));

    const auto on_black = [&](jbig2_operator combination) {
        return decode_jbig2({{8, 2}, {{{8, 2}, stream, 1, 1, combination}}, {}, true})->row(1)[0];
    };
    CHECK(on_black(jbig2_operator::bit_or) == 0xFF && on_black(jbig2_operator::bit_and) == 0x9C);
    CHECK(on_black(jbig2_operator::bit_xor) == 0xE3 && on_black(jbig2_operator::bit_xnor) == 0x9C);
    CHECK(on_black(jbig2_operator::replace) == 0x9C);
}

void carrier_tags() {
    const std::string_view documented =
        "pelpipe/1 pipeline=mine width=3 height=2 side=00ab page=0d5dba22 crc=9885517f";
    const result<carrier_tag> tag = read_carrier_tag(documented);
    CHECK(is_carrier_tag(documented) && !is_carrier_tag("A letter"));
    CHECK(tag && tag->pipeline == "mine" && tag->size == extent{3, 2});
    CHECK(tag && tag->side_data == octets{0x00, 0xAB} && tag->page_checksum == 0x0D5DBA22);

    // CRC-32 has a well-known value for these nine bytes.
    const carried_picture carried{
        .size = {3, 2}, .page = page_from({8, 9}, text_bytes("123456789")), .side_data = {0xAB}};
    const result<std::string> line = write_carrier_tag("mine", carried);
    CHECK(line && read_carrier_tag(*line)->page_checksum == 0xCBF43926);
}

struct last_first {
    std::size_t* tasks;

    template <class Task>
    void operator()(std::size_t count, Task task) const {
        for (*tasks += count; count > 0; --count) {
            task(count - 1);
        }
    }
};
static_assert(task_runner<last_first>);

void tiff_pages() {
    const fax_format t6{.k = -1};
    const tiff_fax_page by_hand{
        .size = {8, 2}, .piece_size = {8, 2}, .format = t6, .pieces = {bar_in_t6()}};
    CHECK(decode_tiff_fax(by_hand)->image == bar_page());
    CHECK(fails_with(decode_tiff_fax(by_hand, {.limits = tiny}), errc::limit_exceeded));
    CHECK(encode_tiff_fax(bar_page(), t6)->pieces == by_hand.pieces);
    CHECK(encode_tiff_fax(bar_page(), t6, 1)->piece_size == extent{8, 1});

    std::size_t tasks = 0;
    const result<tiff_fax_page> strips = encode_tiff_fax(bar_page(), t6, 1, last_first{&tasks});
    CHECK(strips && strips->pieces.size() == 2 && tasks > 0);
    CHECK(strips && decode_tiff_fax(*strips, {}, last_first{&tasks})->image == bar_page());
}

void tiff_files() {
    const std::string path = "released-" + std::to_string(std::random_device{}()) + ".tif";
    TIFF* tiff = TIFFOpen(path.c_str(), "w");
    CHECK(tiff != nullptr);
    if (tiff == nullptr) {
        return;
    }
    set_tiff_resolution(tiff, {204, 196});
    TIFFSetField(tiff, TIFFTAG_ORIENTATION, ORIENTATION_BOTLEFT);
    CHECK(write_tiff_fax(tiff, *encode_tiff_fax(bar_page(), {.k = -1})));
    CHECK(TIFFWriteDirectory(tiff) == 1);
    TIFFClose(tiff);

    tiff = TIFFOpen(path.c_str(), "r");
    CHECK(is_tiff_fax(tiff) && tiff_orientation(tiff) == orientation::bottom_left);
    CHECK(tiff_resolution(tiff) == resolution{204, 196});
    const result<tiff_fax_page> page = read_tiff_fax(tiff);
    CHECK(page && page->format.k < 0 && decode_tiff_fax(*page)->image == bar_page());
    CHECK(fails_with(read_tiff_fax(tiff, tiny), errc::limit_exceeded));
    octets rows(2);
    CHECK(TIFFReadEncodedStrip(tiff, 0, rows.data(), 2) == 2 && rows == octets{0x38, 0x38});
    TIFFClose(tiff);
    std::remove(path.c_str());
}

void orientations() {
    unsigned field = 0;
    for (const orientation stored :
         {orientation::top_left, orientation::top_right, orientation::bottom_right,
          orientation::bottom_left, orientation::left_top, orientation::right_top,
          orientation::right_bottom, orientation::left_bottom}) {
        ++field;
        CHECK(to_orientation(field) == stored && is_transposed(stored) == (field > 4));
    }
    CHECK(upright(extent{3, 2}, orientation::right_top) == extent{2, 3});
    CHECK(upright(bar_page(), orientation::top_right) == page_from({8, 2}, {0x1C, 0x1C}));
    CHECK(upright(photo_from({2, 2}, {1, 2, 3, 4}), orientation::right_top) ==
          photo_from({2, 2}, {3, 1, 4, 2}));
}

} // namespace

void files() {
    pel_files();
    pnm_files();
    jbig2_files();
    carrier_tags();
    tiff_pages();
    tiff_files();
    orientations();
}

} // namespace released
