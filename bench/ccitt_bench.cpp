#include "workloads.hpp"

#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>
#include <string>

namespace pelpipe::bench {
namespace {

struct targets {
    double encode = 0;
    double decode = 0;
};

/// libtiff against every set of kernels that the CPU has. The best one is held to the targets.
void add_races(const std::string& race, const corpus<bilevel_image>& load,
               const tiff_fax_fields& fields, targets best, targets portable = {}) {
    add_peer(race + "/encode", "libtiff", libtiff_encoding(load, fields));
    add_peer(race + "/decode", "libtiff", libtiff_decoding(load, fields));
    for (const kernels set : all_kernels) {
        const fax coder{.format = *fields.format(), .kernels = set};
        targets aim = set == kernels::portable ? portable : targets{};
        aim = set == best_kernels() ? best : aim;
        if (set <= best_kernels()) {
            add_entrant(race + "/encode", name_of(set), aim.encode, encoding(load, coder));
            add_entrant(race + "/decode", name_of(set), aim.decode, decoding(load, coder));
        }
    }
}

const races against_libtiff{[] {
    add_races("g4", ccitt_corpus, {}, {8, 4}, {4, 2});
    add_races("g3-1d", ccitt_corpus, {.compression = 3}, {5, 3});
    add_races("g3-2d", ccitt_corpus, {.compression = 3, .t4_options = 1}, {5, 3});
    add_races("g4-halftones", halftone_corpus, {}, {3, 2});
    add_races("g4-300dpi", fine_corpus, {}, {3, 2});
    add_races("g4-blank", blank_corpus, {}, {3, 2});
    add_races("g4-strips", strip_corpus, {}, {3, 2});
}};

constexpr fax_options g4_options{.format = mmr::format};

workload encode_by_rows() {
    const auto pages = ccitt_corpus();
    std::vector<std::uint8_t> buffer(max_fax_size(pages.front().size()));
    return {total_pels(pages), [=]() mutable {
                for (const bilevel_image& page : pages) {
                    buffer_sink sink{buffer};
                    bit_writer out{sink};
                    fax_encoder encoder{page.width(), g4_options, out};
                    for (std::size_t y = 0; y < page.height(); ++y) {
                        encoder.put_row(page.row(y));
                    }
                    encoder.finish();
                    expect(out.finish().has_value(), "encode");
                }
            }};
}

/// The input comes in pieces of 1 KiB.
void decode_by_rows(std::span<const std::uint8_t> coded, bilevel_image& page) {
    fax_decoder decoder{page.width(), g4_options};
    for (std::size_t y = 0; y < page.height();) {
        const result<fax_event> event = decoder.next_row(page.row(y));
        expect(event && *event != fax_event::end_of_page, "decode");
        if (*event == fax_event::row) {
            ++y;
        } else {
            const std::size_t piece = std::min<std::size_t>(coded.size(), 1024);
            expect(piece != 0, "the stream ends early");
            decoder.feed(coded.first(piece));
            coded = coded.subspan(piece);
        }
    }
}

workload decode_pages_by_rows() {
    auto pages = ccitt_corpus();
    std::vector<std::vector<std::uint8_t>> streams;
    streams.reserve(pages.size());
    for (const bilevel_image& page : pages) {
        streams.push_back(encode<g4>(page));
    }
    return {total_pels(pages), [=]() mutable {
                for (std::size_t i = 0; i < pages.size(); ++i) {
                    decode_by_rows(streams[i], pages[i]);
                }
            }};
}

workload encode_vectors_of_bool() {
    const auto pages = ccitt_corpus();
    const extent size = pages.front().size();
    std::vector<std::vector<bool>> flags;
    for (const bilevel_image& page : pages) {
        const packed_bits bits = bits_of(page.bytes());
        flags.emplace_back(bits.begin(), bits.end());
    }
    std::vector<std::uint8_t> buffer(max_fax_size(size));
    return {total_pels(pages), [=]() mutable {
                for (const std::vector<bool>& page : flags) {
                    buffer_sink sink{buffer};
                    expect(encode_to<g4>(page, size, sink).has_value(), "encode");
                }
            }};
}

workload copy_pages() {
    const auto pages = ccitt_corpus();
    return {total_pels(pages), [pages, copies = pages]() mutable { copies = pages; }};
}

const races against_the_page_call{[] {
    add_peer("g4-interfaces/encode", "page", encoding<g4>(ccitt_corpus));
    add_entrant("g4-interfaces/encode", "rows", 1 / 1.15, encode_by_rows);
    add_entrant("g4-interfaces/encode", "vector<bool>", 1 / 5.0, encode_vectors_of_bool);
    add_peer("g4-interfaces/decode", "page", decoding<g4>(ccitt_corpus));
    add_entrant("g4-interfaces/decode", "rows", 1 / 1.15, decode_pages_by_rows);
    // A copy is no coding, so it has a time and no ratio.
    add_entrant("copy/encode", "memcpy", 0, copy_pages);
}};

} // namespace
} // namespace pelpipe::bench
