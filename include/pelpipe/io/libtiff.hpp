#pragma once

// Moves CCITT pages between this library and a TIFF that libtiff 4.1 or later has open. libtiff
// handles the directories, and its own fax codec never runs. Link with libtiff to use it.

#include <pelpipe/io/orientation.hpp>
#include <pelpipe/io/resolution.hpp>
#include <pelpipe/io/tiff_fax_page.hpp>

#include <tiffio.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <vector>

namespace pelpipe {

namespace detail {

template <std::regular Value>
Value tiff_field(TIFF* tiff, std::uint32_t tag, Value otherwise) noexcept {
    Value value{};
    return TIFFGetField(tiff, tag, &value) != 0 ? value : otherwise;
}

inline tiff_fax_fields read_tiff_fax_fields(TIFF* tiff) noexcept {
    const auto compression = tiff_field<std::uint16_t>(tiff, TIFFTAG_COMPRESSION, 1);
    return {.compression = compression,
            .t4_options = compression == COMPRESSION_CCITTFAX3
                              ? tiff_field<std::uint32_t>(tiff, TIFFTAG_GROUP3OPTIONS, 0)
                              : 0,
            .fill_order = tiff_field<std::uint16_t>(tiff, TIFFTAG_FILLORDER, 1)};
}

/// Of a palette's two colours, the darker counts as black.
inline bool tiff_black_is_1(TIFF* tiff) noexcept {
    const auto photometric = tiff_field<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC, 0);
    std::uint16_t* red = nullptr;
    std::uint16_t* green = nullptr;
    std::uint16_t* blue = nullptr;
    if (photometric == PHOTOMETRIC_PALETTE &&
        TIFFGetField(tiff, TIFFTAG_COLORMAP, &red, &green, &blue) != 0) {
        return (299 * (red[0] - red[1])) + (587 * (green[0] - green[1])) +
                   (114 * (blue[0] - blue[1])) >=
               0;
    }
    return photometric != PHOTOMETRIC_MINISBLACK;
}

/// Reads `count` strips or tiles past libtiff's checks, which refuse a byte count that is zero or
/// reaches beyond the file. Such a piece runs to the next one, or to the end of the file.
inline status read_tiff_pieces(TIFF* tiff, std::uint64_t count, tiff_fax_page& page) {
    thandle_t file = TIFFClientdata(tiff);
    const std::uint64_t file_size = TIFFGetSizeProc(tiff)(file);
    if (count > file_size || count > 0xFFFFFFFF) {
        return error{errc::bad_header, "the TIFF page has more strips or tiles than its file can"};
    }
    std::vector<std::uint64_t> starts{file_size};
    for (std::uint32_t i = 0; i < count; ++i) {
        starts.push_back(std::min(TIFFGetStrileOffset(tiff, i), file_size));
    }
    std::ranges::sort(starts);
    // Pieces may share bytes, but not so many that the work outgrows the file and the page.
    std::uint64_t budget = file_size + (page.size.area() / 8) + (64 * count);
    page.pieces.resize(static_cast<std::size_t>(count));
    for (std::uint32_t i = 0; i < count; ++i) {
        const std::uint64_t start = TIFFGetStrileOffset(tiff, i);
        if (start == 0 || start >= file_size) {
            continue;
        }
        const std::uint64_t room = *std::ranges::upper_bound(starts, start) - start;
        const std::uint64_t stated = TIFFGetStrileByteCount(tiff, i);
        const std::uint64_t wanted = stated != 0 ? std::min(stated, room) : room;
        if (wanted > budget || wanted > page.pieces[i].max_size()) {
            return error{errc::bad_header, "the TIFF page's strips or tiles overlap"};
        }
        budget -= wanted;
        std::vector<std::uint8_t>& piece = page.pieces[i];
        piece.resize(static_cast<std::size_t>(wanted));
        if (TIFFGetSeekProc(tiff)(file, start, SEEK_SET) != start ||
            TIFFGetReadProc(tiff)(file, piece.data(), std::ssize(piece)) != std::ssize(piece)) {
            return error{errc::truncated, "a strip or tile of the TIFF file cannot be read"};
        }
    }
    return {};
}

inline result<tiff_fax_fields> tiff_fields_for(const fax_format& format) noexcept {
    tiff_fax_fields fields;
    fields.fill_order = format.order == bit_order::lsb_first ? 2 : 1;
    if (format.k >= 0 && format.end_of_line) {
        fields.compression = COMPRESSION_CCITTFAX3;
        fields.t4_options =
            (format.k > 0 ? 1U : 0U) | (format.alignment != fax_alignment::none ? 4U : 0U);
    } else if (format.k >= 0) {
        fields.compression = format.alignment == fax_alignment::two_bytes ? COMPRESSION_CCITTRLEW
                                                                          : COMPRESSION_CCITTRLE;
    }
    const fax_format implied = *fields.format();
    if ((implied.k > 0) != (format.k > 0) || implied.end_of_line != format.end_of_line ||
        implied.alignment != format.alignment || implied.padding != format.padding) {
        return error{errc::unsupported, "no TIFF compression has this framing of CCITT data"};
    }
    return fields;
}

} // namespace detail

/// Whether the current directory's page is CCITT data.
inline bool is_tiff_fax(TIFF* tiff) noexcept {
    return detail::read_tiff_fax_fields(tiff).format().has_value();
}

inline orientation tiff_orientation(TIFF* tiff) noexcept {
    return to_orientation(detail::tiff_field<std::uint16_t>(tiff, TIFFTAG_ORIENTATION, 1));
}

/// Along and across the stored rows.
inline resolution tiff_resolution(TIFF* tiff) noexcept {
    const auto unit = detail::tiff_field<std::uint16_t>(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
    const double scale = unit == RESUNIT_CENTIMETER ? 2.54 : 1;
    const float x = detail::tiff_field(tiff, TIFFTAG_XRESOLUTION, 0.0F);
    const float y = detail::tiff_field(tiff, TIFFTAG_YRESOLUTION, x);
    const resolution found{scale * x, scale * y, unit != RESUNIT_NONE};
    return found.known() ? found : resolution{};
}

inline void set_tiff_resolution(TIFF* tiff, const resolution& density) noexcept {
    if (density.known()) {
        TIFFSetField(tiff, TIFFTAG_XRESOLUTION, density.x);
        TIFFSetField(tiff, TIFFTAG_YRESOLUTION, density.y);
        TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, density.per_inch ? RESUNIT_INCH : RESUNIT_NONE);
    }
}

/// Reads the current directory's coded data, for `decode_tiff_fax`.
inline result<tiff_fax_page> read_tiff_fax(TIFF* tiff, const limits& allowed = {}) {
    const result<fax_format> format = detail::read_tiff_fax_fields(tiff).format();
    if (!format) {
        return format.error();
    }
    if (detail::tiff_field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE, 1) != 1 ||
        detail::tiff_field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL, 1) != 1) {
        return error{errc::unsupported, "the TIFF page is CCITT data with more than a bit a pel"};
    }
    const auto side = [&](std::uint32_t tag, std::size_t otherwise) {
        const auto stated = detail::tiff_field<std::uint32_t>(tiff, tag, 0);
        return stated != 0 ? std::size_t{stated} : otherwise;
    };
    const extent size{side(TIFFTAG_IMAGEWIDTH, 0), side(TIFFTAG_IMAGELENGTH, 0)};
    const extent piece = TIFFIsTiled(tiff) != 0
                             ? extent{side(TIFFTAG_TILEWIDTH, 0), side(TIFFTAG_TILELENGTH, 0)}
                             : extent{size.width, side(TIFFTAG_ROWSPERSTRIP, size.height)};
    if (const status fits = detail::check_tiff_layout(size, piece, allowed); !fits) {
        return fits.error();
    }
    tiff_fax_page page{size, piece, *format, {}};
    page.format.black_is_1 = detail::tiff_black_is_1(tiff);
    const extent grid{detail::pieces_along(size.width, piece.width),
                      detail::pieces_along(size.height, piece.height)};
    if (const status read = detail::read_tiff_pieces(tiff, grid.area(), page); !read) {
        return read.error();
    }
    return page;
}

/// Writes what `encode_tiff_fax` made as the current directory's page. Set any further fields
/// before, and call `TIFFWriteDirectory` after.
inline status write_tiff_fax(TIFF* tiff, const tiff_fax_page& page) noexcept {
    const result<tiff_fax_fields> fields = detail::tiff_fields_for(page.format);
    if (!fields) {
        return fields.error();
    }
    if (page.piece_size.width != page.size.width) {
        return error{errc::unsupported, "a page is written in strips, and this one has tiles"};
    }
    const auto set = [&](std::uint32_t tag, std::size_t value) {
        return TIFFSetField(tiff, tag, static_cast<std::uint32_t>(value)) != 0;
    };
    bool done = set(TIFFTAG_IMAGEWIDTH, page.size.width) &&
                set(TIFFTAG_IMAGELENGTH, page.size.height) && set(TIFFTAG_BITSPERSAMPLE, 1) &&
                set(TIFFTAG_SAMPLESPERPIXEL, 1) && set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
                set(TIFFTAG_ROWSPERSTRIP, page.piece_size.height) &&
                set(TIFFTAG_PHOTOMETRIC,
                    page.format.black_is_1 ? PHOTOMETRIC_MINISWHITE : PHOTOMETRIC_MINISBLACK) &&
                set(TIFFTAG_FILLORDER, fields->fill_order) &&
                set(TIFFTAG_COMPRESSION, fields->compression) &&
                (fields->compression != COMPRESSION_CCITTFAX3 ||
                 set(TIFFTAG_GROUP3OPTIONS, fields->t4_options)) &&
                (fields->compression != COMPRESSION_CCITTFAX4 || set(TIFFTAG_GROUP4OPTIONS, 0));
    for (std::uint32_t i = 0; done && i < page.pieces.size(); ++i) {
        // libtiff takes a pointer to mutable bytes, and only reads them.
        auto* const bytes = const_cast<std::uint8_t*>(page.pieces[i].data());
        done = TIFFWriteRawStrip(tiff, i, bytes, std::ssize(page.pieces[i])) >= 0;
    }
    return done ? status{} : error{errc::invalid_argument, "libtiff could not write the page"};
}

} // namespace pelpipe
