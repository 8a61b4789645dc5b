#pragma once

#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/fax/detail/decoder_access.hpp>
#include <pelpipe/fax/detail/page.hpp>
#include <pelpipe/fax/detect_framing.hpp>
#include <pelpipe/fax/detect_width.hpp>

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

/// One way to read a stream, and how it went.
struct fax_reading {
    fax_options options;
    result<fax_report> outcome;
    bool dirty_padding = false;
    bool empty_run = false;

    [[nodiscard]] bool flawless() const noexcept { return outcome && !outcome->damaged(); }
    /// The rows before the first trouble.
    [[nodiscard]] std::size_t whole_rows() const noexcept {
        if (!outcome) {
            return outcome.error().row;
        }
        return outcome->damaged() ? outcome->first_damage.row : outcome->rows;
    }
};

/// Reads a stream into `page`. If that has no memory, it counts rows instead, up to the height.
inline fax_reading read_fax(std::span<const std::uint8_t> coded, mutable_bilevel_view page,
                            const fax_options& options, std::span<column> workspace) noexcept {
    fax_decoder decoder{page.width(), options, workspace};
    decoder.feed(coded);
    decoder.finish();
    const auto count = [&]() -> result<fax_report> {
        const result<fax_event> event = decoder.next_rows(page);
        return event ? result<fax_report>{decoder.report()} : event.error();
    };
    const result<fax_report> outcome =
        page.data() != nullptr ? decode_fax_page(decoder, page, options) : count();
    return {options, outcome, decoder_access::saw_dirty_padding(decoder),
            decoder_access::saw_empty_run(decoder)};
}

/// Reads a stream as stated, and only if that goes badly, in the other ways that it may be meant.
inline fax_reading read_fax_as_meant(std::span<const std::uint8_t> coded, mutable_bilevel_view page,
                                     std::size_t known_height, const fax_options& options) {
    std::vector<column> columns(fax_workspace_size(page.width()));
    const std::span<column> workspace{columns.data(), columns.size()};
    fax_reading best = read_fax(coded, page, options, workspace);
    const bool early_trouble =
        best.whole_rows() < trial_rows && (!best.flawless() || known_height == 0);
    if (options.detect_framing && (early_trouble || best.dirty_padding ||
                                   row_of_leading_ones(coded, page.width(), options) != 0)) {
        const fax_options detected =
            detect_fax_framing(coded, {page.width(), known_height}, options, workspace);
        if (detected.format != options.format || detected.start_at_eol != options.start_at_eol) {
            best = read_fax(coded, page, detected, workspace);
        }
    }
    if (options.detect_framing && !best.flawless() && best.empty_run && !options.keep_empty_runs) {
        fax_options keeping = best.options;
        keeping.keep_empty_runs = true;
        if (read_fax(coded, {nullptr, page.size(), 0}, keeping, workspace).whole_rows() >
            best.whole_rows()) {
            best = read_fax(coded, page, keeping, workspace);
        }
    }
    return best;
}

} // namespace detail

/// Decodes a CCITT stream from outside, such as a PDF stream or a TIFF strip, into `page`.
/// Whatever happens, the rows before the trouble are right and those not reached are white.
inline result<fax_report> decode_fax_into(std::span<const std::uint8_t> coded,
                                          mutable_bilevel_view page, const fax_options& options) {
    if (const status fits = options.limits.check({page.width(), 1}, 1); !fits) {
        return fits.error();
    }
    if (page.size().empty()) {
        return fax_report{};
    }
    return detail::read_fax_as_meant(coded, page, page.height(), options).outcome;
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
        // Counting first stores nothing, so a page too large is refused before allocating.
        const std::uint64_t most = options.limits.max_page_bytes / packed_size(size.width);
        const extent bound{size.width, (most < max_side ? most : max_side) + 1};
        const detail::fax_reading count =
            detail::read_fax_as_meant(coded, {nullptr, bound, 0}, 0, options);
        if (!count.outcome) {
            return count.outcome.error();
        }
        size.height = count.outcome->rows;
        if (const status fits = options.limits.check(size, 1); !fits) {
            return fits.error();
        }
        if (size.height == 0) {
            return error{errc::truncated, "the data holds no rows", 0, count.outcome->bits_read};
        }
        options = count.options;
    }
    bilevel_image image{size};
    const result<fax_report> report = decode_fax_into(coded, image, options);
    if (!report) {
        return report.error();
    }
    return decoded_fax{std::move(image), *report};
}

} // namespace pelpipe
