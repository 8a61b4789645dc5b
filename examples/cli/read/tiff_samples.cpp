#include "memory_tiff.hpp"

#include "base/failure.hpp"

#include <pelpipe/bits/copy_bits.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>

namespace pelpipe::cli {
namespace {

struct sample_layout {
    extent size;
    unsigned bits;
    unsigned channels;
    std::uint16_t photometric;
    bool premultiplied = false;
    bool alpha = false;

    explicit sample_layout(const memory_tiff& tiff)
        : size(tiff.size()), bits(tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
          channels(tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
          photometric(tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC)) {
        std::uint16_t extras = 0;
        std::uint16_t* kinds = nullptr;
        if (TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds) != 0 && extras != 0) {
            premultiplied = kinds[0] == EXTRASAMPLE_ASSOCALPHA;
            alpha = kinds[0] != EXTRASAMPLE_UNSPECIFIED && channels > colours();
        }
    }

    [[nodiscard]] unsigned colours() const { return photometric == PHOTOMETRIC_RGB ? 3 : 1; }
};

/// A run of pels in one row, as stored: its place, its length and its bytes.
using stretch_taker = std::function<void(std::size_t x, std::size_t y, std::size_t, byte_span)>;

/// Decodes each strip or tile, and returns libtiff's first complaint. What it cannot decode is
/// filled with `blank`.
std::string for_each_stretch(const memory_tiff& tiff, const sample_layout& layout,
                             const limits& allowed, std::uint8_t blank, const stretch_taker& take) {
    const extent size = layout.size;
    const bool tiled = TIFFIsTiled(tiff.get()) != 0;
    extent piece = tiled ? extent{tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                                  tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH)}
                         : extent{size.width, tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP)};
    piece.height = tiled ? piece.height : std::min(piece.height, size.height);
    if (piece.empty()) {
        throw failure("the TIFF page's strips or tiles have no pels");
    }
    check(allowed.check({piece.width, std::max(piece.height, size.height)}, 1));
    check(allowed.check(piece, layout.bits * layout.channels));
    gray_image stored{{packed_size(piece.width * layout.bits * layout.channels), piece.height}};
    const auto decode = tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
    std::uint32_t index = 0;
    std::string complaint;
    bool any_whole = false;
    for (std::size_t top = 0; top < size.height; top += piece.height) {
        for (std::size_t left = 0; left < size.width; left += piece.width) {
            std::ranges::fill(stored.pels(), blank);
            const bool whole =
                decode(tiff.get(), index++, stored.data(), std::ssize(stored.pels())) >= 0;
            any_whole = any_whole || whole;
            if (!whole && complaint.empty()) {
                complaint = "from row " + std::to_string(top) + ", " + take_tiff_error();
            }
            for (std::size_t y = 0; y < std::min(piece.height, size.height - top); ++y) {
                take(left, top + y, std::min(piece.width, size.width - left), stored.row(y));
            }
        }
    }
    if (!any_whole) {
        throw failure("the TIFF page cannot be decoded: " + complaint);
    }
    return complaint;
}

page with_complaint(page decoded, const std::string& complaint) {
    if (!complaint.empty()) {
        decoded.report(finding::damage, "damaged TIFF data: " + complaint);
    }
    return decoded;
}

page read_tiff_bits(const memory_tiff& tiff, const sample_layout& layout, const limits& allowed) {
    check(allowed.check(layout.size, 1));
    const bool inverted = layout.photometric == PHOTOMETRIC_MINISBLACK;
    bilevel_image image{layout.size};
    const std::string complaint =
        for_each_stretch(tiff, layout, allowed, inverted ? 255 : 0,
                         [&](std::size_t x, std::size_t y, std::size_t count, byte_span row) {
                             copy_bits(row, 0, count, image.row(y), x);
                         });
    for (std::size_t y = 0; inverted && y < image.height(); ++y) {
        invert_row(image.row(y), image.width());
    }
    return with_complaint(page_from(std::move(image)), complaint);
}

std::uint16_t stored_sample(byte_span row, std::size_t index, unsigned bits) {
    if (bits == 16) {
        // libtiff has put these in the machine's byte order.
        std::uint16_t sample = 0;
        std::memcpy(&sample, &row[2 * index], 2);
        return sample;
    }
    return bits == 8 ? row[index]
                     : static_cast<std::uint16_t>(load_bits(row, index * bits) >> (64 - bits));
}

/// A palette's red, green and blue at 8 bits. Some programs store them so, and not at 16.
std::vector<std::uint16_t> read_palette(const memory_tiff& tiff, unsigned bits) {
    std::uint16_t* red = nullptr;
    std::uint16_t* green = nullptr;
    std::uint16_t* blue = nullptr;
    if (TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, &red, &green, &blue) == 0) {
        throw failure("the TIFF page lacks its palette");
    }
    std::vector<std::uint16_t> palette;
    for (std::size_t i = 0; i < std::size_t{1} << bits; ++i) {
        palette.insert(palette.end(), {red[i], green[i], blue[i]});
    }
    if (std::ranges::max(palette) > 255) {
        std::ranges::for_each(palette, [](std::uint16_t& level) { level >>= 8; });
    }
    return palette;
}

page read_tiff_tones(const memory_tiff& tiff, const sample_layout& layout, const limits& allowed) {
    check(allowed.check(layout.size, 8));
    const bool indexed = layout.photometric == PHOTOMETRIC_PALETTE;
    const bool inverted = layout.photometric == PHOTOMETRIC_MINISWHITE;
    const auto palette = indexed ? read_palette(tiff, layout.bits) : std::vector<std::uint16_t>{};
    const unsigned maxval = indexed ? 255 : (1U << layout.bits) - 1;
    const unsigned colours = indexed ? 3 : layout.colours();
    gray_converter converter{colours, static_cast<std::uint16_t>(maxval)};
    gray_image image{layout.size};
    std::vector<std::uint16_t> samples(layout.size.width * colours);
    const auto over_white = [&](byte_span row, std::size_t first, unsigned channel) {
        const unsigned stored = stored_sample(row, first + channel, layout.bits);
        const unsigned level = inverted ? maxval - stored : stored;
        if (!layout.alpha) {
            return level;
        }
        const unsigned alpha = stored_sample(row, first + colours, layout.bits);
        const unsigned own =
            layout.premultiplied ? level : ((level * alpha) + (maxval / 2)) / maxval;
        return std::min(own + maxval - alpha, maxval);
    };
    const std::string complaint = for_each_stretch(
        tiff, layout, allowed, inverted ? 0 : 255,
        [&](std::size_t x, std::size_t y, std::size_t count, byte_span row) {
            for (std::size_t i = 0; i < count; ++i) {
                for (unsigned c = 0; c < colours; ++c) {
                    samples[(i * colours) + c] = static_cast<std::uint16_t>(
                        indexed ? palette[(3U * stored_sample(row, i, layout.bits)) + c]
                                : over_white(row, i * layout.channels, c));
                }
            }
            converter.convert(samples, image.row(y).subspan(x, count));
        });
    return with_complaint(page_from(std::move(image), converter.dropped()), complaint);
}

/// libtiff's general reader knows YCbCr, CMYK, Lab and separate planes, at 8 bits.
page read_tiff_as_rgba(const memory_tiff& tiff, const sample_layout& layout,
                       const limits& allowed) {
    check(allowed.check(layout.size, 32));
    if (TIFFIsTiled(tiff.get()) != 0) {
        check(allowed.check({tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                             tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH)},
                            64));
    }
    plane<std::uint32_t> pels{layout.size};
    // Asked for the orientation that is stored, it turns nothing.
    if (TIFFReadRGBAImageOriented(tiff.get(), static_cast<std::uint32_t>(pels.width()),
                                  static_cast<std::uint32_t>(pels.height()), pels.data(),
                                  tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION), 1) == 0) {
        throw failure("the TIFF page cannot be decoded: " + take_tiff_error());
    }
    gray_image image{layout.size};
    gray_converter converter{3, 255};
    std::vector<std::uint16_t> samples(3 * pels.width());
    for (std::size_t y = 0; y < pels.height(); ++y) {
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const std::uint32_t pel = pels(i / 3, y);
            const std::uint32_t premultiplied = (pel >> (8 * (i % 3))) & 255U;
            samples[i] =
                static_cast<std::uint16_t>(std::min(premultiplied + 255 - TIFFGetA(pel), 255U));
        }
        converter.convert(samples, image.row(y));
    }
    return page_from(std::move(image),
                     {.colour = converter.dropped().colour, .depth = layout.bits > 8});
}

} // namespace

page read_tiff_samples(const memory_tiff& tiff, const limits& allowed) {
    const sample_layout layout{tiff};
    if (layout.size.empty()) {
        throw failure("the TIFF page has no pels");
    }
    const auto format = tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    if ((format != SAMPLEFORMAT_UINT && format != SAMPLEFORMAT_VOID) || layout.bits < 1 ||
        layout.bits > 16) {
        throw failure("the TIFF page's samples are not unsigned integers of 1 to 16 bits");
    }
    take_tiff_error();
    const bool gray = layout.photometric <= PHOTOMETRIC_MINISBLACK;
    const bool interleaved = layout.channels == 1 ||
                             tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
    if (gray && layout.bits * layout.channels == 1) {
        return read_tiff_bits(tiff, layout, allowed);
    }
    const bool direct = (gray || layout.photometric == PHOTOMETRIC_RGB) && interleaved &&
                        layout.channels >= layout.colours() && layout.channels <= 4;
    return direct || (layout.photometric == PHOTOMETRIC_PALETTE && layout.channels == 1)
               ? read_tiff_tones(tiff, layout, allowed)
               : read_tiff_as_rgba(tiff, layout, allowed);
}

} // namespace pelpipe::cli
