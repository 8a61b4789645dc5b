#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/fax/detail/decoder_access.hpp>

#include <cstddef>
#include <span>

namespace pelpipe::detail {

/// Fills `page` from a decoder that has all its input. Rows that the data does not reach get the
/// colour that `options` fills with.
inline result<fax_report> decode_fax_page(fax_decoder& decoder, mutable_bilevel_view page,
                                          const fax_options& options) noexcept {
    const result<fax_event> event = decoder.next_rows(page);
    status failure = event ? status{} : event.error();
    if (options.format.end_of_block) {
        decoder_access::end_page(decoder);
    }
    fax_report report = decoder.report();
    const std::size_t y = report.rows;
    if (failure && y < page.height()) {
        const error early{errc::truncated, "the page ends before its last row", y,
                          report.bits_read};
        report.first_damage = report.damaged() ? report.first_damage : early;
        report.missing_rows = page.height() - y;
        failure = options.recovery == fax_recovery::strict ? status{early} : status{};
    }
    if (y < page.height()) {
        fill_pels(page.rows(y, page.height() - y),
                  options.fill_with_black == options.format.black_is_1);
    }
    if (!failure) {
        return failure.error();
    }
    return report;
}

} // namespace pelpipe::detail
