#pragma once

#include "base/page.hpp"
#include "base/text.hpp"
#include "settings.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

/// All calls to libjpeg's decoder.
namespace pelpipe::cli {

/// What JPEG samples stand for. The defaults are those of a JPEG file; a PDF has its own say.
struct jpeg_colours {
    /// PDF's ColorTransform: whether the samples are YCbCr or YCCK. An Adobe marker overrides it.
    std::optional<bool> transformed;
    /// PDF's Decode: for each component, what 0 and 255 stand for, from 0 to 1. It may be empty.
    std::vector<double> decode;
    /// Adobe's programs store CMYK with 255 for no ink, and all others have followed them. A PDF
    /// sets this to false, since it says so with Decode.
    bool inverted_inks = true;
};

/// An application segment or a comment.
struct jpeg_segment {
    static constexpr int app0 = 0xE0;
    static constexpr int comment = 0xFE;

    int marker;
    std::string data;
};

/// What lies between a start-of-image marker and its end-of-image marker.
struct jpeg_contents {
    page picture; ///< As stored, with the resolution of its JFIF segment.
    unsigned components;
    std::vector<jpeg_segment> segments;
    std::size_t bytes_read;
};

/// The picture is not turned as Exif says, and its findings are `tones` and `damage`. It has its
/// `jpeg`, which is all of `bytes`, if that is wanted and every PDF viewer can decode it.
jpeg_contents read_jpeg(byte_span bytes, const read_settings& wanted,
                        const jpeg_colours& colours = {});

} // namespace pelpipe::cli
