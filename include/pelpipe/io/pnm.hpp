#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/io/detail/pnm_header.hpp>
#include <pelpipe/io/gray_converter.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace pelpipe {

/// One picture of a PNM file: two-level if it is a PBM, and otherwise gray.
struct pnm_picture {
    any_image image;
    dropped_detail dropped;
    std::size_t bytes_read = 0; ///< With the blanks that follow. Another picture may start there.
};

/// What else a picture of a PNM file held, and a `pnm_picture` does not.
struct pnm_extras {
    bool transparency = false;
    bool comments = false;
    std::size_t planes = 0; ///< Of a PAM, beyond those of its tuple type.
};

namespace detail {

inline constexpr const char* pnm_too_short = "the PNM data ends before the picture does";

/// What the raster takes if it is raw, and the least that it can take if it is plain.
constexpr std::uint64_t pnm_raster_bytes(const pnm_header& header) noexcept {
    if (header.bitmap && !header.plain) {
        return std::uint64_t{packed_size(header.size.width)} * header.size.height;
    }
    const std::uint64_t row_bytes = std::uint64_t{header.size.width} * header.depth *
                                    (header.maxval > 255 && !header.plain ? 2 : 1);
    // No data is as long as a raster whose size overflows.
    const std::uint64_t most_rows = ~std::uint64_t{0} / row_bytes;
    return row_bytes * (header.size.height < most_rows ? header.size.height : most_rows);
}

/// Moves from the end of the header to the raster. Only once this succeeds may a picture of
/// `bits_per_pel` be allocated.
inline status find_pnm_raster(pnm_scanner& in, const pnm_header& header, unsigned bits_per_pel,
                              const limits& allowed) noexcept {
    if (const status fits = allowed.check(header.size, bits_per_pel); !fits) {
        return fits;
    }
    const std::uint64_t needed = pnm_raster_bytes(header);
    if (!in.end_header(needed)) {
        return in.fault(errc::bad_header, "no white space follows the PNM header");
    }
    const std::uint64_t left = in.rest().size();
    if (left < needed) {
        const auto row = static_cast<std::size_t>(left / (needed / header.size.height));
        return error{errc::truncated, pnm_too_short, row, 8 * (in.position() + left)};
    }
    return {};
}

inline result<pnm_picture> read_pbm_raster(pnm_scanner& in, const pnm_header& header) {
    if (!header.plain) {
        const auto raster = in.take(static_cast<std::size_t>(pnm_raster_bytes(header)));
        return pnm_picture{bilevel_image{bilevel_view{raster.data(), header.size}}, {}};
    }
    bilevel_image image{header.size};
    for (std::size_t y = 0; y < image.height(); ++y) {
        for (std::size_t x = 0; x < image.width(); ++x) {
            in.skip_blanks();
            if (in.accept("1")) {
                image.set(x, y, true);
            } else if (!in.accept("0")) {
                return in.rest().empty()
                           ? in.fault(errc::truncated, pnm_too_short, y)
                           : in.fault(errc::invalid_code, "a PBM pel is not 0 or 1", y);
            }
        }
    }
    return pnm_picture{std::move(image), {}};
}

inline status read_pnm_row(pnm_scanner& in, const pnm_header& header, std::size_t y,
                           std::span<std::uint16_t> samples) noexcept {
    const std::size_t sample_bytes = header.maxval > 255 ? 2 : 1;
    std::uint32_t channel = 0;
    for (std::uint16_t& sample : samples) {
        std::optional<std::uint32_t> value;
        if (header.plain) {
            value = in.number();
        } else {
            const auto bytes = in.take(sample_bytes);
            value = bytes.size() == 2 ? (256U * bytes[0]) + bytes[1] : bytes[0];
        }
        if (!value) {
            return in.rest().empty()
                       ? in.fault(errc::truncated, pnm_too_short, y)
                       : in.fault(errc::invalid_code, "a PNM sample is not a whole number", y);
        }
        if (*value > header.maxval) {
            return in.fault(errc::invalid_code, "a PNM sample is above the maxval", y);
        }
        sample = static_cast<std::uint16_t>(*value);
        if (header.depth != header.channels && ++channel == header.channels) {
            in.take((header.depth - header.channels) * sample_bytes);
            channel = 0;
        }
    }
    return {};
}

inline result<pnm_picture> read_pnm_samples(pnm_scanner& in, const pnm_header& header,
                                            pnm_extras& extras) {
    gray_image image{header.size};
    gray_converter converter{header.channels, static_cast<std::uint16_t>(header.maxval)};
    std::vector<std::uint16_t> samples(image.width() * header.channels);
    for (std::size_t y = 0; y < image.height(); ++y) {
        if (const status read = read_pnm_row(in, header, y, samples); !read) {
            return read.error();
        }
        converter.convert(samples, image.row(y));
    }
    extras.transparency = converter.saw_transparency();
    extras.planes = header.depth - header.channels;
    return pnm_picture{std::move(image), converter.dropped()};
}

template <byte_sink Sink>
status write_pnm_header(const char* magic, extent size, const char* maxval, Sink& sink) {
    std::string text = magic;
    text.append(std::to_string(size.width)).append(" ").append(std::to_string(size.height));
    text.append("\n").append(maxval);
    return deliver(sink, {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
}

} // namespace detail

/// Whether `bytes` begin as a PBM, PGM, PPM or PAM file does.
inline bool is_pnm(std::span<const std::uint8_t> bytes) noexcept {
    detail::pnm_scanner in{bytes};
    return detail::read_pnm_magic(in) != 0;
}

/// As `read_pnm`, and sets `extras`.
inline result<pnm_picture> read_pnm_with_extras(std::span<const std::uint8_t> bytes,
                                                pnm_extras& extras, const limits& allowed = {}) {
    extras = {};
    detail::pnm_scanner in{bytes};
    const result<detail::pnm_header> header = detail::read_pnm_header(in);
    if (!header) {
        return header.error();
    }
    if (const status found = detail::find_pnm_raster(in, *header, header->bitmap ? 1 : 8, allowed);
        !found) {
        return found.error();
    }
    result<pnm_picture> picture = header->bitmap ? detail::read_pbm_raster(in, *header)
                                                 : detail::read_pnm_samples(in, *header, extras);
    if (picture) {
        in.skip_blanks();
        picture->bytes_read = in.position();
        extras.comments = in.saw_comment();
    }
    return picture;
}

/// Reads the first picture in `bytes`: plain or raw, with any maxval. It allocates only once
/// `allowed` has passed the size and the data has proved long enough.
inline result<pnm_picture> read_pnm(std::span<const std::uint8_t> bytes,
                                    const limits& allowed = {}) {
    pnm_extras unused;
    return read_pnm_with_extras(bytes, unused, allowed);
}

/// Writes a raw PBM. Pictures written one after another make a file of several pages. It fails only
/// if the sink does.
template <byte_sink Sink>
status write_pnm(bilevel_view picture, Sink& sink) {
    status done = detail::write_pnm_header("P4\n", picture.size(), "", sink);
    for (std::size_t y = 0; done && picture.width() != 0 && y < picture.height(); ++y) {
        const std::span<const std::uint8_t> row = picture.row(y);
        const std::uint8_t last = row.back() & last_byte_mask(picture.width());
        if (last == row.back()) {
            done = detail::deliver(sink, row);
        } else {
            done = detail::deliver(sink, row.first(row.size() - 1));
            done = done ? detail::deliver(sink, {&last, 1}) : done;
        }
    }
    return done;
}

/// Writes a raw PGM.
template <byte_sink Sink>
status write_pnm(gray_view picture, Sink& sink) {
    status done = detail::write_pnm_header("P5\n", picture.size(), "255\n", sink);
    for (std::size_t y = 0; done && y < picture.height(); ++y) {
        done = detail::deliver(sink, picture.row(y));
    }
    return done;
}

} // namespace pelpipe
