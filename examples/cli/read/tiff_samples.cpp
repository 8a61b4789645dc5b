#include "tiff_layout.hpp"
#include "tiff_pieces.hpp"

#include "base/failure.hpp"

#include <pelpipe/bits/copy_bits.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <span>

namespace pelpipe::cli {
namespace {

page read_tiff_bits(const memory_tiff& tiff, const tiff_layout& layout, const limits& allowed) {
    check(allowed.check(layout.size, 1));
    tiff_pieces pieces{tiff, 1, allowed};
    gray_image stored{{packed_size(pieces.size().width), pieces.size().height}};
    bilevel_image image{layout.size};
    pieces.for_each([&](const tiff_piece& piece) {
        const std::size_t rows = pieces.decode(piece, 0, stored);
        for (std::size_t y = 0; y < rows; ++y) {
            if (layout.photometric == PHOTOMETRIC_MINISBLACK) {
                invert_row(stored.row(y), pieces.size().width);
            }
            copy_bits(stored.row(y), 0, piece.size.width, image.row(piece.top + y), piece.left);
        }
    });
    page decoded = page_from(std::move(image));
    pieces.report_to(decoded);
    return decoded;
}

/// Puts the first samples of a stored row into every `step`th place of `samples`.
void unpack_tiff_row(byte_span row, unsigned bits, std::span<std::uint16_t> samples,
                     std::size_t step) {
    for (std::size_t i = 0; i * step < samples.size(); ++i) {
        std::uint16_t& sample = samples[i * step];
        if (bits == 16) {
            std::memcpy(&sample, &row[2 * i], 2); // libtiff has put it in the machine's order.
        } else {
            sample = bits == 8
                         ? row[i]
                         : static_cast<std::uint16_t>(load_bits(row, i * bits) >> (64 - bits));
        }
    }
}

/// The red, green and blue of each entry in turn, at 16 bits. Some programs store them at 8.
std::vector<std::uint16_t> read_tiff_palette(const memory_tiff& tiff, unsigned bits) {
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
    if (std::ranges::max(palette) <= 255) {
        std::ranges::for_each(palette, [](std::uint16_t& level) { level <<= 8; });
    }
    return palette;
}

/// Turns the samples of gray, palette, RGB and CMYK pels into gray.
class tiff_tones {
public:
    tiff_tones(const memory_tiff& tiff, const tiff_layout& layout)
        : layout_(&layout), stored_max_((1U << layout.bits) - 1),
          maxval_(is(PHOTOMETRIC_PALETTE) ? 255 : stored_max_),
          lights_(is(PHOTOMETRIC_MINISBLACK) || is(PHOTOMETRIC_MINISWHITE) ? 1 : 3),
          channels_(lights_ + (layout.alpha ? 1 : 0)),
          converter_(channels_, static_cast<std::uint16_t>(maxval_)) {
        if (is(PHOTOMETRIC_PALETTE)) {
            palette_ = read_tiff_palette(tiff, layout.bits);
        }
    }

    void convert(std::span<std::uint16_t> samples, std::span<std::uint8_t> row) {
        if ((is(PHOTOMETRIC_MINISBLACK) || is(PHOTOMETRIC_RGB)) && layout_->channels == channels_ &&
            !layout_->premultiplied) {
            converter_.convert(samples, row);
            return;
        }
        plain_.resize(row.size() * channels_);
        for (std::size_t x = 0; x < row.size(); ++x) {
            make_plain(&samples[x * layout_->channels], &plain_[x * channels_]);
        }
        converter_.convert(plain_, row);
    }

    /// The page of all that has been converted.
    [[nodiscard]] page finish(gray_image image) const {
        page made =
            page_from(std::move(image), converter_.dropped(), converter_.saw_transparency());
        if (coloured_ink_ && !converter_.dropped().colour) {
            made.report(finding::tones, "the four inks are merged into gray");
        }
        if (deep_palette_) {
            made.report(finding::tones, "the palette is rounded to 8 bits");
        }
        return made;
    }

private:
    [[nodiscard]] bool is(std::uint16_t photometric) const {
        return layout_->photometric == photometric;
    }

    /// A stored pel as `gray_converter` takes it: amounts of light, and then any alpha.
    void make_plain(std::uint16_t* pel, std::uint16_t* plain) {
        if (layout_->alpha) {
            const unsigned alpha = pel[*layout_->alpha];
            plain[lights_] = static_cast<std::uint16_t>(alpha * maxval_ / stored_max_);
            const bool divide = layout_->premultiplied && alpha != 0 && !is(PHOTOMETRIC_PALETTE);
            for (unsigned c = 0; divide && c < layout_->colours(); ++c) {
                pel[c] = static_cast<std::uint16_t>(
                    std::min(((pel[c] * stored_max_) + (alpha / 2)) / alpha, stored_max_));
            }
        }
        for (unsigned c = 0; c < lights_; ++c) {
            plain[c] = static_cast<std::uint16_t>(light(pel, c));
        }
    }

    unsigned light(const std::uint16_t* pel, unsigned c) {
        switch (layout_->photometric) {
        case PHOTOMETRIC_MINISWHITE:
            return maxval_ - pel[0];
        case PHOTOMETRIC_PALETTE:
            return from_palette((3U * pel[0]) + c);
        case PHOTOMETRIC_SEPARATED:
            coloured_ink_ = coloured_ink_ || pel[c] != 0;
            return (maxval_ - pel[c]) * (maxval_ - pel[3]) / maxval_;
        default:
            return pel[c];
        }
    }

    /// A level of 8 bits is stored as the high byte, with the same or zeros in the low one.
    unsigned from_palette(std::size_t index) {
        const unsigned level = palette_[index];
        deep_palette_ = deep_palette_ || (level % 257 != 0 && level % 256 != 0);
        return level >> 8;
    }

    const tiff_layout* layout_;
    unsigned stored_max_;
    unsigned maxval_;
    unsigned lights_;
    unsigned channels_;
    gray_converter converter_;
    std::vector<std::uint16_t> palette_;
    std::vector<std::uint16_t> plain_;
    bool deep_palette_ = false;
    bool coloured_ink_ = false;
};

page read_tiff_tones(const memory_tiff& tiff, const tiff_layout& layout, const limits& allowed) {
    check(allowed.check(layout.size, 8));
    tiff_pieces pieces{tiff, layout.bits * layout.channels, allowed};
    check(allowed.check({pieces.size().width, 1}, 16 * layout.channels));
    const unsigned plane_count = layout.separate_planes ? layout.channels : 1;
    const std::size_t row_bits = pieces.size().width * layout.bits * layout.channels / plane_count;
    std::vector<gray_image> planes;
    while (planes.size() < plane_count) {
        planes.emplace_back(extent{packed_size(row_bits), pieces.size().height});
    }
    tiff_tones tones{tiff, layout};
    gray_image image{layout.size, 255};
    std::vector<std::uint16_t> samples;
    pieces.for_each([&](const tiff_piece& piece) {
        std::size_t rows = piece.size.height;
        for (unsigned p = 0; p < plane_count; ++p) {
            rows = std::min(rows, pieces.decode(piece, p, planes[p]));
        }
        samples.resize(piece.size.width * layout.channels);
        for (std::size_t y = 0; y < rows; ++y) {
            for (unsigned p = 0; p < plane_count; ++p) {
                unpack_tiff_row(planes[p].row(y), layout.bits, std::span{samples}.subspan(p),
                                plane_count);
            }
            tones.convert(samples, image.row(piece.top + y).subspan(piece.left, piece.size.width));
        }
    });
    page decoded = tones.finish(std::move(image));
    pieces.report_to(decoded);
    return decoded;
}

/// libtiff's general reader also knows YCbCr and Lab, at 8 bits.
page read_tiff_as_rgba(const memory_tiff& tiff, const tiff_layout& layout, const limits& allowed) {
    check(allowed.check(layout.size, 8));
    tiff_pieces pieces{tiff, std::max(32U, layout.bits * layout.channels), allowed};
    TIFFRGBAImage reader{};
    std::array<char, 1024> refusal{}; // libtiff fixes this size.
    if (TIFFRGBAImageBegin(&reader, tiff.get(), 1, refusal.data()) == 0) {
        throw failure(std::string{"the TIFF page cannot be decoded: "} + refusal.data());
    }
    const std::unique_ptr<TIFFRGBAImage, void (*)(TIFFRGBAImage*)> end{&reader, TIFFRGBAImageEnd};
    reader.req_orientation = reader.orientation; // So it turns nothing.
    plane<std::uint32_t> pels{pieces.size()};
    gray_image image{layout.size, 255};
    gray_converter converter{3, 255};
    std::vector<std::uint16_t> samples(3 * pels.width());
    pieces.for_each([&](const tiff_piece& piece) {
        const std::size_t width = piece.size.width;
        const std::size_t rows = pieces.decode(piece, reader, pels.data());
        for (std::size_t y = 0; y < rows; ++y) {
            for (std::size_t i = 0; i < 3 * width; ++i) {
                samples[i] = (pels.pels()[(y * width) + (i / 3)] >> (8 * (i % 3))) & 255U;
            }
            converter.convert(samples, image.row(piece.top + y).subspan(piece.left, width));
        }
    });
    const dropped_detail dropped{.colour = converter.dropped().colour, .depth = layout.bits > 8};
    page decoded = page_from(std::move(image), dropped);
    if (layout.photometric != PHOTOMETRIC_YCBCR && !dropped.any()) {
        decoded.report(finding::tones, "lightness is converted to gray");
    }
    pieces.report_to(decoded);
    return decoded;
}

page read_tiff_pels(const memory_tiff& tiff, const tiff_layout& layout, const limits& allowed) {
    if (layout.photometric <= PHOTOMETRIC_MINISBLACK && layout.bits * layout.channels == 1) {
        return read_tiff_bits(tiff, layout, allowed);
    }
    const bool cmyk = layout.photometric == PHOTOMETRIC_SEPARATED &&
                      tiff.field<std::uint16_t>(TIFFTAG_INKSET) == INKSET_CMYK;
    const bool direct =
        (layout.photometric <= PHOTOMETRIC_PALETTE || cmyk) && layout.channels >= layout.colours();
    if (direct) {
        return read_tiff_tones(tiff, layout, allowed);
    }
    if (TIFFIsTiled(tiff.get()) == 0) {
        return read_tiff_as_rgba(tiff, layout, allowed);
    }
    // In libtiff 4.5, the general reader takes uncompressed tiles only from a mapped file.
    const memory_tiff mapped{tiff.bytes(), TIFFCurrentDirOffset(tiff.get()), true};
    return read_tiff_as_rgba(mapped, layout, allowed);
}

} // namespace

page read_tiff_samples(const memory_tiff& tiff, const limits& allowed) {
    const tiff_layout layout{tiff};
    take_tiff_error();
    page decoded = read_tiff_pels(tiff, layout, allowed);
    decoded.findings.insert(decoded.findings.end(), layout.findings.begin(), layout.findings.end());
    return decoded;
}

} // namespace pelpipe::cli
