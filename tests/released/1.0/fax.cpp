#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/bits/changing_elements.hpp>
#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/exchanged_mh.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/coders/lagged_mmr.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>

namespace released {
namespace {

constexpr fax_format t6{.k = -1};
constexpr fax_format t4{.k = 0, .end_of_line = true};

static_assert(fax_format{} == fax_format{.k = 0,
                                         .end_of_line = false,
                                         .end_of_block = true,
                                         .alignment = fax_alignment::none,
                                         .padding = fax_padding::before_eol,
                                         .tag_without_eol = true,
                                         .min_row_bits = 0,
                                         .order = bit_order::msb_first,
                                         .black_is_1 = true});
static_assert(mmr::format == t6 && mh_framed::format == t4 && mr<2>::format.k == 2);
static_assert(!mh::format.end_of_block && fixed_fax<fax_format{.k = 3}>::format.k == 3);
static_assert(row_coder<fax> && row_coder<mmr> && row_coder<lagged_mmr<4>>);
static_assert(coder_of<exchanged_mh, bit_plane>);

/// The bar page in one dimension, with `rest` after its first row.
octets bar_row_then(const std::string& rest) { return spelt("000000000001 0111 10 1000" + rest); }

octets bar_in_t4() { return bar_row_then("000000000001 0111 10 1000"); }

octets bar_in(fax_format format) {
    format.end_of_block = false;
    return encode(bar_page(), fax{format});
}

void formats() {
    CHECK(encode<g4>(bar_page()) == bar_in_t6());
    CHECK(encode<mh>(bar_page()) == spelt("0111 10 1000  0111 10 1000"));
    CHECK(bar_in(t4) == bar_in_t4());
    CHECK(bar_in({.alignment = fax_alignment::byte}) == octets{0x7A, 0, 0x7A, 0});
    CHECK(bar_in({.k = -1, .alignment = fax_alignment::byte}) == octets{0x2F, 0x40, 0xE0});
    CHECK(bar_in({.k = -1, .order = bit_order::lsb_first}) == octets{0xF4, 0x1E});
    CHECK(bar_in({.k = 2}) == spelt("1 0111 10 1000  0 111"));
    CHECK(bar_in({.k = 2, .tag_without_eol = false}) == spelt("0111 10 1000  111"));
    for (const fax_padding padding :
         {fax_padding::before_eol, fax_padding::after_eol, fax_padding::after_tag}) {
        const fax_format format{.k = 2,
                                .end_of_line = true,
                                .alignment = fax_alignment::two_bytes,
                                .padding = padding,
                                .min_row_bits = 96};
        const fax chosen{
            .format = format, .recovery = fax_recovery::strict, .kernels = kernels::portable};
        const std::size_t size = encode(bar_page(), chosen).size();
        CHECK(comes_back(bar_page(), chosen) && size >= 24 && size <= max_fax_size({8, 2}, format));
    }
    CHECK(max_fax_size({8, 2}) >= bar_in({}).size());
    CHECK(about(fax_entropy(bar_page(), t4), 4)); // Four white runs, of two lengths.

    const pdf_fax_parameters pdf{.k = -1,
                                 .end_of_line = false,
                                 .encoded_byte_align = true,
                                 .columns = 8,
                                 .rows = 2,
                                 .end_of_block = true,
                                 .black_is_1 = true};
    CHECK(pdf.size() == extent{8, 2} && pdf.format().k < 0);
    CHECK(pdf.format().alignment == fax_alignment::byte && pdf.format().black_is_1);
    CHECK(pdf_fax_parameters{}.size() == extent{1728, 0} && !pdf_fax_parameters{}.black_is_1);
    const result<fax_format> tiff =
        tiff_fax_fields{.compression = 3, .t4_options = 5, .fill_order = 2}.format();
    CHECK(tiff && tiff->k > 0 && tiff->end_of_line && tiff->alignment == fax_alignment::byte);
    CHECK(tiff && tiff->order == bit_order::lsb_first);
}

void data_from_outside() {
    const octets coded = bar_in_t6();
    const fax_options options{.format = t6,
                              .recovery = fax_recovery::strict,
                              .fill_with_black = false,
                              .detect_framing = false,
                              .start_at_eol = 0,
                              .keep_empty_runs = false,
                              .limits = {.max_width = 8},
                              .kernels = kernels::any};
    const result<decoded_fax> page = decode_fax(coded, {8, 0}, options);
    CHECK(page && page->image == bar_page() && !page->report.damaged());
    CHECK(page && page->report.rows == 2 && page->report.bits_read == 37);
    CHECK(fails_with(decode_fax(coded, {9, 2}, options), errc::limit_exceeded));

    bilevel_image mine{extent{8, 2}};
    const result<fax_report> report = decode_fax_into(coded, mine, {.format = t6});
    CHECK(report && report->junk_bits == 0 && mine == bar_page());

    const octets framed = encode<g3_1d>(bar_page());
    const result<std::size_t> width = detect_fax_width(framed, {.format = t4});
    CHECK(width && *width == 8);
    const result<decoded_fax> measured = decode_fax(framed, {0, 0}, {.format = t4});
    CHECK(measured && measured->image == bar_page());

    const octets aligned{0x7A, 0, 0x7A, 0, 0x7A, 0, 0x7A, 0};
    std::array<column, fax_workspace_size(8)> memory{};
    CHECK(detect_fax_framing(aligned, {8, 4}, {}).format.alignment != fax_alignment::none);
    CHECK(detect_fax_framing(coded, {8, 2}, options, memory).format == t6);
}

void damage() {
    const auto read = [](const octets& coded, fax_recovery recovery) {
        return decode_fax(coded, {8, 3},
                          {.format = t4, .recovery = recovery, .detect_framing = false});
    };
    const std::string last = "000000000001 0111 10 1000";
    const octets unreadable = bar_row_then("000000000001 000000000111" + last);
    const result<decoded_fax> strict = read(unreadable, fax_recovery::strict);
    CHECK(fails_with(strict, errc::invalid_code) && strict.error().row == 1);
    const result<decoded_fax> repeated = read(unreadable, fax_recovery::repeat_row);
    CHECK(repeated && repeated->image == page_from({8, 3}, {0x38, 0x38, 0x38}));
    const result<decoded_fax> white = read(unreadable, fax_recovery::white_row);
    CHECK(white && white->image == page_from({8, 3}, {0x38, 0, 0x38}));
    CHECK(white && white->report.damaged() && white->report.bad_rows() == 1);
    CHECK(white && white->report.replaced_rows == 1 && white->report.first_damage.row == 1);

    const auto report_of = [&](const std::string& rest) {
        const result<decoded_fax> page = read(bar_row_then(rest), fax_recovery::white_row);
        return page ? page->report : fax_report{};
    };
    CHECK(report_of("000000000001 0111 10 1011" + last).long_rows == 1);
    CHECK(report_of("000000000001 0111 10" + last).short_rows == 1);
    CHECK(report_of("000001000001 0111 10 1000" + last).broken_eols == 1);
    CHECK(report_of(last).missing_rows == 1);
}

void streaming() {
    const bilevel_image page = bar_page();
    const fax_options options{.format = t6};
    std::array<column, fax_workspace_size(8)> memory{};
    const octets coded = written_by([&](bit_writer& out) {
        fax_encoder encoder{8, options, out, memory};
        encoder.put_row(page.row(0));
        encoder.put_row(page.row(1));
        encoder.finish();
    });
    const octets at_once = written_by([&](bit_writer& out) {
        fax_encoder encoder{8, options, out};
        encoder.put_rows(page);
        encoder.finish();
    });
    CHECK(coded == bar_in_t6() && at_once == coded);

    const auto is = [](result<fax_event> event, fax_event wanted) {
        return event && *event == wanted;
    };
    octets row(1);
    fax_decoder decoder = {8, options, memory};
    decoder.feed(std::span{coded}.first(1));
    CHECK(is(decoder.next_row(row), fax_event::needs_input));
    decoder.feed(std::span{coded}.subspan(1));
    decoder.finish();
    CHECK(is(decoder.skip_row(), fax_event::row));
    CHECK(is(decoder.next_row(row), fax_event::row) && row[0] == 0x38);
    CHECK(is(decoder.next_row(row), fax_event::end_of_page) && decoder.report().rows == 2);

    bilevel_image rows{page.size()};
    fax_decoder allocating{8, options};
    allocating.feed(coded);
    allocating.finish();
    CHECK(is(allocating.next_rows(rows), fax_event::row) && rows == page);
}

void lines() {
    const octets bar{0x38};
    std::array<column, fax_line::storage_size(16)> storage{};
    fax_line line{16, storage};
    fax_line reference{16, kernels::portable};
    line.assign(bar, 8);
    reference.clear(8);
    CHECK(line.width() == 8 && line.max_width() == 16 && reference.changes().empty());
    CHECK(std::ranges::equal(line.changes(), std::array{2, 5}));

    const octets coded = written_by([&](bit_writer& out) {
        encode_line(line, out);
        encode_line(line, reference, out);
        put_fax_run(out, false, 66);
    });
    CHECK(coded == spelt("0111 10 1000  001 0111 10 1  11011 0111"));
    CHECK(fax_run_bits(false, 66) == 9 && fax_run_bits(true, 2) == 2);

    bit_reader in{coded};
    fax_line read{8};
    octets row(1);
    CHECK(decode_line(in, 8, read));
    read.paint(row);
    CHECK(row == bar && decode_line(in, reference, read));
    read.paint(row, true);
    CHECK(row[0] == 0xC7);
    const result<std::size_t> run = get_fax_run(in, false, 100);
    CHECK(run && *run == 66);

    line.assign_part(bar, 3, 4);
    line.paint_part(row, 3);
    CHECK(row[0] == 0xD9);
    line.assign(bar, 8, true);
    reference.clear(8, true);
    CHECK(std::ranges::equal(line.changes(), std::array{0, 2, 5}));
    CHECK(std::ranges::equal(reference.changes(), std::array{0}));
    CHECK(fax_line{8, storage, kernels::portable}.max_width() == 8);
}

} // namespace

void fax_codec() {
    formats();
    data_from_outside();
    damage();
    streaming();
    lines();
}

} // namespace released
