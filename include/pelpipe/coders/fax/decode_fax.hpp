#pragma once

#include <pelpipe/coders/fax/decoder.hpp>
#include <pelpipe/coders/fax/detect.hpp>
#include <pelpipe/coders/fax/page.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

/// A decoded page, and what the decoder met on the way.
struct decoded_fax {
    bilevel_image image;
    fax_report report;
};

namespace detail {

inline fax_decoder open_fax(std::span<const std::uint8_t> coded, extent size,
                            const fax_options& options, std::span<column> workspace) noexcept {
    fax_decoder decoder{size.width,
                        options.detect_framing ? detect_fax_framing(coded, size, options, workspace)
                                               : options,
                        workspace};
    decoder.feed(coded);
    decoder.finish();
    return decoder;
}

/// A second reading of a damaged page, which stands if it gets further than the `first`.
inline result<fax_report> decode_keeping_empty_runs(std::span<const std::uint8_t> coded,
                                                    mutable_bilevel_view page, fax_options options,
                                                    const result<fax_report>& first,
                                                    std::span<column> workspace) noexcept {
    options.keep_empty_runs = true;
    fax_decoder trial = open_fax(coded, page.size(), options, workspace);
    const result<fax_event> event = trial.next_rows({nullptr, page.size(), 0});
    const fax_report report = trial.report();
    const std::size_t whole = event && !report.damaged() ? report.rows : report.first_damage.row;
    if (whole <= (first ? first->first_damage : first.error()).row) {
        return first;
    }
    fax_decoder decoder = open_fax(coded, page.size(), options, workspace);
    return decode_fax_page(decoder, page, options);
}

/// Counts the rows without storing any, so that a page too large is refused before allocating.
inline result<std::size_t> count_fax_rows(fax_decoder decoder, std::size_t width,
                                          const limits& allowed) noexcept {
    for (std::size_t rows = 0;; ++rows) {
        if (const status fits = allowed.check({width, rows}, 1); !fits) {
            return fits.error();
        }
        const result<fax_event> event = decoder.skip_row();
        if (!event) {
            return event.error();
        }
        if (*event != fax_event::row) {
            return rows;
        }
    }
}

} // namespace detail

/// Decodes a CCITT stream from outside, such as a PDF stream or a TIFF strip, into `page`.
/// Whatever happens, the rows before the trouble are right and those not reached are white.
inline result<fax_report> decode_fax_into(std::span<const std::uint8_t> coded,
                                          mutable_bilevel_view page, const fax_options& options) {
    if (const status fits = options.limits.check({page.width(), 1}, 1); !fits) {
        return fits.error();
    }
    std::vector<column> workspace(fax_workspace_size(page.width()));
    fax_decoder decoder = detail::open_fax(coded, page.size(), options, workspace);
    const result<fax_report> report = detail::decode_fax_page(decoder, page, options);
    if ((report && !report->damaged()) || !decoder.saw_empty_run() || options.keep_empty_runs) {
        return report;
    }
    return detail::decode_keeping_empty_runs(coded, page, options, report, workspace);
}

/// The same into a new image. A height of 0 means as many rows as the data holds, and a width of
/// 0 has it found by `detect_fax_width`.
inline result<decoded_fax> decode_fax(std::span<const std::uint8_t> coded, extent size,
                                      fax_options options) {
    if (size.width == 0) {
        const result<std::size_t> width = detect_fax_width(coded, options);
        if (!width) {
            return width.error();
        }
        size.width = *width;
    }
    if (const status fits = options.limits.check(size, 1); !fits) {
        return fits.error();
    }
    if (size.height == 0) {
        std::vector<column> workspace(fax_workspace_size(size.width));
        if (std::exchange(options.detect_framing, false)) {
            options = detect_fax_framing(coded, size, options, workspace);
        }
        const result<std::size_t> rows = detail::count_fax_rows(
            detail::open_fax(coded, size, options, workspace), size.width, options.limits);
        if (!rows) {
            return rows.error();
        }
        size.height = *rows;
    }
    bilevel_image image{size};
    const result<fax_report> report = decode_fax_into(coded, image, options);
    if (!report) {
        return report.error();
    }
    return decoded_fax{std::move(image), *report};
}

} // namespace pelpipe
