#pragma once

#include "base/finding.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace pelpipe::cli {

enum class pdf_filter : std::uint8_t { none, ccitt, jbig2, jpeg };

/// The DecodeParms of CCITT data, with PDF's defaults.
struct pdf_ccitt_entries {
    int k = 0;
    std::size_t columns = 1728;
    bool end_of_line = false;
    bool encoded_byte_align = false;
    bool end_of_block = true;
    bool black_is_1 = false;
};

/// Our own entry of an image, for `scaled_from`.
inline constexpr const char* pdf_maxval_key = "/PelpipeMaxval";
/// Our own entry of a background with no mask over it: the columns and rows of the page's pels that
/// it covers, which a mask would have told.
inline constexpr const char* pdf_pels_key = "/PelpipePels";

using pdf_rgb = std::array<std::uint8_t, 3>;
inline constexpr pdf_rgb pdf_black{0, 0, 0};
inline constexpr pdf_rgb pdf_white{255, 255, 255};

/// An image object, with all that is needed to decode it. It knows nothing of any page.
struct pdf_image {
    std::size_t width = 0;
    std::size_t height = 0;
    unsigned bits = 1;       ///< Of a sample.
    unsigned components = 1; ///< 1, 3 or 4: gray, RGB or CMYK, unless there is a palette.

    /// The colour of every sample value, if a pel is one sample of up to 8 bits. The colour space,
    /// Decode and the paint of an image mask all come down to this.
    std::vector<pdf_rgb> palette;
    /// Otherwise, for each component, what its least and its greatest sample stand for.
    std::vector<double> decode;
    bool inks = false;        ///< Its colours, or its palette's, are CMYK.
    bool has_profile = false; ///< Its colour space has an ICC profile.
    std::string profile;      ///< That profile, if it has been read.
    unsigned scaled_from = 0; ///< The maxval of the samples before `pdf_output` got them.
    /// Its mask, with white for opaque, if that has been read.
    std::shared_ptr<const pdf_image> alpha;

    /// The coding of `data`, from which Flate, ASCII85 and the like have been taken off. With
    /// none it is the samples, and may be cut short.
    pdf_filter filter = pdf_filter::none;
    std::vector<std::uint8_t> data;
    pdf_ccitt_entries ccitt;
    std::vector<std::uint8_t> jbig2_globals;
    std::optional<bool> jpeg_transform; ///< ColorTransform.

    std::vector<finding> findings;

    [[nodiscard]] std::uint64_t row_bytes() const {
        return ((std::uint64_t{width} * components * bits) + 7) / 8;
    }

    /// Whether it has one bit a pel, and no colour but black and white.
    [[nodiscard]] bool bilevel() const {
        const auto plain = [](pdf_rgb entry) { return entry == pdf_black || entry == pdf_white; };
        return palette.size() == 2 && plain(palette[0]) && plain(palette[1]);
    }
};

/// The library's `limits`, which this folder cannot include.
struct pdf_limits {
    /// Throws to refuse a picture, before any of its data is read.
    std::function<void(std::size_t width, std::size_t height, unsigned bits_per_pel)> admit;
    std::uint64_t max_page_bytes = 0;
    bool exact = false; ///< Whether a page's only picture is read with its profile and its mask.
};

} // namespace pelpipe::cli
