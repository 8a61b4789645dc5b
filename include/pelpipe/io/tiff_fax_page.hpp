#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/fax.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

/// The CCITT data of one TIFF page, apart from its file, so that any thread can code it.
struct tiff_fax_page {
    extent size;
    extent piece_size; ///< Of a tile; for strips, the page's width and RowsPerStrip.
    fax_format format; ///< `black_is_1` is false if the page is min-is-black.
    std::vector<std::vector<std::uint8_t>> pieces; ///< Across, then down.
};

/// Calls `task(i)` once for each i below a count, in any order and on any threads, then returns.
template <class Runner>
concept task_runner =
    requires(Runner& run, void (*task)(std::size_t)) { run(std::size_t{}, task); };

namespace detail {

struct one_by_one {
    template <std::invocable<std::size_t> Task>
    void operator()(std::size_t count, Task task) const {
        for (std::size_t i = 0; i < count; ++i) {
            task(i);
        }
    }
};

constexpr std::size_t pieces_along(std::size_t side, std::size_t piece) noexcept {
    return (side / piece) + (side % piece != 0 ? 1 : 0);
}

/// Adds what happened in a part of the page that starts at `first_row`.
inline void add_report(result<fax_report>& sum, const result<fax_report>& part,
                       std::size_t first_row) noexcept {
    if (!sum) {
        return;
    }
    error damage = part ? part->first_damage : part.error();
    damage.row += first_row;
    if (!part) {
        sum = damage;
        return;
    }
    if (part->damaged() && !sum->damaged()) {
        sum->first_damage = damage;
    }
    sum->rows += part->rows;
    sum->long_rows += part->long_rows;
    sum->short_rows += part->short_rows;
    sum->replaced_rows += part->replaced_rows;
    sum->missing_rows += part->missing_rows;
    sum->broken_eols += part->broken_eols;
    sum->junk_bits += part->junk_bits;
    sum->bits_read += part->bits_read;
}

inline result<fax_report> decode_tiff_piece(std::span<const std::uint8_t> coded,
                                            mutable_bilevel_view rows, const fax_options& options) {
    // Nearly every strip is as its directory says, and a trial of a short one doubles the work.
    fax_options as_stated = options;
    as_stated.detect_framing = false;
    as_stated.recovery = fax_recovery::strict;
    if (row_of_leading_ones(coded, rows.width(), options) == 0) {
        if (const result<fax_report> report = decode_fax_into(coded, rows, as_stated)) {
            return report;
        }
    }
    return decode_fax_into(coded, rows, options);
}

/// A band is a strip, or a row of tiles. No two bands share a byte of the picture.
inline result<fax_report> decode_tiff_band(const tiff_fax_page& page, std::size_t band,
                                           mutable_bilevel_view rows, const fax_options& options) {
    const std::size_t width = page.piece_size.width;
    if (width == page.size.width) {
        return decode_tiff_piece(page.pieces[band], rows, options);
    }
    const std::size_t across = pieces_along(page.size.width, width);
    bilevel_image tile{{width, rows.height()}};
    result<fax_report> sum = fax_report{};
    for (std::size_t i = 0; i < across && sum; ++i) {
        add_report(sum, decode_tiff_piece(page.pieces[(band * across) + i], tile, options), 0);
        for (std::size_t y = 0; y < rows.height(); ++y) {
            copy_bits(tile.row(y), 0, std::min(width, rows.width() - (i * width)), rows.row(y),
                      i * width);
        }
    }
    return sum;
}

/// Passes the page, and the page with all that its tiles hold beyond its right edge.
inline status check_tiff_layout(extent size, extent piece, const limits& allowed) noexcept {
    if (size.empty() || piece.empty()) {
        return error{errc::bad_header, "the TIFF page, or its strips or tiles, have no pels"};
    }
    for (const extent part : {size, extent{piece.width, size.height}}) {
        if (const status fits = allowed.check(part, 1); !fits) {
            return fits;
        }
    }
    return {};
}

} // namespace detail

/// Decodes every strip or tile into one picture, as stored, with 1 for black. The page's format
/// replaces that in `options`. In the report, the first damage has its row in the page and its bit
/// in the strip or tile.
template <task_runner Runner = detail::one_by_one>
result<decoded_fax> decode_tiff_fax(const tiff_fax_page& page, fax_options options = {},
                                    Runner run = {}) {
    options.format = page.format;
    options.fill_with_black = !page.format.black_is_1;
    const extent piece = page.piece_size;
    if (const status fits = detail::check_tiff_layout(page.size, piece, options.limits); !fits) {
        return fits.error();
    }
    const std::size_t bands = detail::pieces_along(page.size.height, piece.height);
    if (page.pieces.size() / detail::pieces_along(page.size.width, piece.width) < bands) {
        return error{errc::bad_header, "the TIFF page has too few strips or tiles"};
    }
    bilevel_image image{page.size};
    std::vector<result<fax_report>> reports(bands, fax_report{});
    run(bands, [&](std::size_t band) {
        const std::size_t top = band * piece.height;
        const auto rows =
            image.mutable_view().rows(top, std::min(piece.height, image.height() - top));
        reports[band] = detail::decode_tiff_band(page, band, rows, options);
    });
    result<fax_report> sum = fax_report{};
    for (std::size_t band = 0; band < bands; ++band) {
        detail::add_report(sum, reports[band], band * piece.height);
    }
    if (!sum) {
        return sum.error();
    }
    return decoded_fax{std::move(image), *sum};
}

/// Codes a picture in strips of `rows_per_strip`, or in one if that is 0. `tiff_fax_fields` gives
/// the formats that TIFF can describe.
template <task_runner Runner = detail::one_by_one>
result<tiff_fax_page> encode_tiff_fax(bilevel_view picture, const fax_format& format,
                                      std::size_t rows_per_strip = 0, Runner run = {}) {
    const std::size_t height = picture.height();
    const extent strip{picture.width(),
                       rows_per_strip != 0 ? std::min(rows_per_strip, height) : height};
    if (const status fits = detail::check_tiff_layout(picture.size(), strip, limits::none());
        !fits) {
        return fits.error();
    }
    tiff_fax_page page{picture.size(), strip, format, {}};
    page.pieces.resize(detail::pieces_along(height, strip.height));
    run(page.pieces.size(), [&](std::size_t i) {
        const std::size_t top = i * strip.height;
        vector_sink sink;
        bit_writer out{sink};
        fax{format}.encode(picture.rows(top, std::min(strip.height, height - top)), out);
        // Only a size can make the coder fail, and the size has passed.
        static_cast<void>(out.finish());
        page.pieces[i] = std::move(sink.bytes);
    });
    return page;
}

} // namespace pelpipe
