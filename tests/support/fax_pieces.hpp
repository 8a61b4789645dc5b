#pragma once

#include <pelpipe/fax/decoder.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::support {

/// All that a `fax_decoder` said about a stream.
struct fax_transcript {
    std::vector<std::uint8_t> rows;
    std::vector<std::uint64_t> facts;

    friend bool operator==(const fax_transcript&, const fax_transcript&) = default;
};

/// Feeds pieces of the sizes that `next_size()` gives. Each is a copy that is freed once the
/// decoder has asked for more, so a sanitizer sees any reading outside it.
template <std::invocable NextSize>
fax_transcript decode_in_pieces(std::span<const std::uint8_t> coded, std::size_t width,
                                const fax_options& options, NextSize next_size) {
    fax_transcript said;
    fax_decoder decoder{width, options};
    std::vector<std::uint8_t> piece;
    std::vector<std::uint8_t> row(packed_size(width));
    result<fax_event> event = decoder.next_row(row);
    for (; event && *event != fax_event::end_of_page; event = decoder.next_row(row)) {
        if (*event == fax_event::row) {
            said.rows.insert(said.rows.end(), row.begin(), row.end());
        } else if (coded.empty()) {
            piece = std::vector<std::uint8_t>{};
            decoder.finish();
        } else {
            const auto part = coded.first(std::min<std::size_t>(next_size(), coded.size()));
            piece = std::vector<std::uint8_t>(part.begin(), part.end());
            coded = coded.subspan(part.size());
            decoder.feed(piece);
        }
    }
    const fax_report report = decoder.report();
    said.facts = {report.rows,        report.long_rows, report.short_rows, report.replaced_rows,
                  report.broken_eols, report.junk_bits, report.bits_read};
    for (const error& fault : {event.error(), report.first_damage}) {
        said.facts.insert(said.facts.end(),
                          {static_cast<std::uint64_t>(fault.code), fault.row, fault.bit_offset});
    }
    return said;
}

} // namespace pelpipe::support
