#pragma once

#include <pelpipe/core/multichannel_image.hpp>
#include <pelpipe/io/pnm.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace pelpipe {

/// One picture of a PNM file, with all its channels and its own maxval.
struct exact_pnm_picture {
    multichannel_image image;
    std::size_t bytes_read = 0; ///< With the blanks that follow. Another picture may start there.
    bool comments = false;      ///< Whether the file had any. They are not kept.
};

namespace detail {

/// A PBM's 1 is black, and a sample's 1 is white.
inline status read_pbm_exactly(pnm_scanner& in, const pnm_header& header,
                               std::span<std::uint8_t> samples) {
    const result<pnm_picture> picture = read_pbm_raster(in, header);
    if (!picture) {
        return picture.error();
    }
    const auto& bits = std::get<bilevel_image>(picture->image);
    for (std::size_t y = 0; y < bits.height(); ++y) {
        for (std::size_t x = 0; x < bits.width(); ++x) {
            samples[(y * bits.width()) + x] = bits(x, y) ? 0 : 1;
        }
    }
    return {};
}

inline status read_samples_exactly(pnm_scanner& in, const pnm_header& header,
                                   const mutable_multichannel_view& picture) {
    std::vector<std::uint16_t> row(picture.width() * header.channels);
    status done;
    for (std::size_t y = 0; done && y < picture.height(); ++y) {
        done = read_pnm_row(in, header, y, row);
        done = done ? picture.write_row(y, row) : done;
    }
    return done;
}

inline status check_for_pnm(const multichannel_view& picture) noexcept {
    if (const status fits = limits::none().check(picture.size(), 8); !fits) {
        return fits;
    }
    if (picture.check() && picture.size().empty()) {
        return error{errc::invalid_argument, "a PNM file cannot hold a picture with no pels"};
    }
    return picture.check_samples();
}

/// Deep samples take two bytes, the high one first.
template <byte_sink Sink>
status write_pnm_raster(const multichannel_view& picture, Sink& sink) {
    const std::size_t sample_bytes = picture.format().sample_bytes();
    std::vector<std::uint16_t> row(picture.width() * picture.format().channels);
    std::vector<std::uint8_t> bytes(row.size() * sample_bytes);
    status done;
    for (std::size_t y = 0; done && y < picture.height(); ++y) {
        picture.read_row(y, row);
        std::size_t next = 0;
        for (const std::uint16_t sample : row) {
            if (sample_bytes == 2) {
                bytes[next++] = static_cast<std::uint8_t>(sample >> 8);
            }
            bytes[next++] = static_cast<std::uint8_t>(sample);
        }
        done = deliver(sink, bytes);
    }
    return done;
}

} // namespace detail

/// Reads the first picture in `bytes` as `read_pnm` does, but changes no sample. A PBM gives one
/// channel with a maxval of 1. A PAM with planes beyond gray or RGB and alpha is refused.
inline result<exact_pnm_picture> read_exact_pnm(std::span<const std::uint8_t> bytes,
                                                const limits& allowed = {}) {
    detail::pnm_scanner in{bytes};
    const result<detail::pnm_header> header = detail::read_pnm_header(in);
    if (!header) {
        return header.error();
    }
    if (header->depth != header->channels) {
        return in.fault(errc::unsupported,
                        "the PAM picture has more planes than its tuple type names");
    }
    const multichannel_format format{header->channels, header->maxval};
    if (const status found = detail::find_pnm_raster(in, *header, format.bits_per_pel(), allowed);
        !found) {
        return found.error();
    }
    multichannel_image image{header->size, format};
    const status done = header->bitmap ? detail::read_pbm_exactly(in, *header, image.samples8())
                                       : detail::read_samples_exactly(in, *header, image);
    if (!done) {
        return done.error();
    }
    in.skip_blanks();
    return exact_pnm_picture{std::move(image), in.position(), in.saw_comment()};
}

/// Writes a PAM. A picture that has no pels or fails `check_samples` is an error, and nothing is
/// written.
template <byte_sink Sink>
status write_exact_pam(const multichannel_view& picture, Sink& sink) {
    if (const status sound = detail::check_for_pnm(picture); !sound) {
        return sound;
    }
    constexpr std::array tuple_types{"GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"};
    const auto [channels, maxval] = picture.format();
    std::string text = "P7\nWIDTH ";
    text.append(std::to_string(picture.width()));
    text.append("\nHEIGHT ").append(std::to_string(picture.height()));
    text.append("\nDEPTH ").append(std::to_string(channels));
    text.append("\nMAXVAL ").append(std::to_string(maxval));
    text.append("\nTUPLTYPE ").append(tuple_types[channels - 1]).append("\nENDHDR\n");
    const status done =
        detail::deliver(sink, {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
    return done ? detail::write_pnm_raster(picture, sink) : done;
}

/// The same as a raw PGM or PPM, unless the picture has alpha, which only a PAM can hold.
template <byte_sink Sink>
status write_exact_pnm(const multichannel_view& picture, Sink& sink) {
    const auto [channels, maxval] = picture.format();
    if (channels != 1 && channels != 3) {
        return write_exact_pam(picture, sink);
    }
    if (const status sound = detail::check_for_pnm(picture); !sound) {
        return sound;
    }
    const status done = detail::write_pnm_header(channels == 1 ? "P5\n" : "P6\n", picture.size(),
                                                 std::to_string(maxval).append("\n").c_str(), sink);
    return done ? detail::write_pnm_raster(picture, sink) : done;
}

} // namespace pelpipe
