#pragma once

#include "geometry.hpp"
#include "pdf_file.hpp"

#include <optional>

namespace pelpipe::cli::pdf {

/// In points. Many programs round a page's size to whole points, and so miss its picture's edges.
inline constexpr double page_rounding = 1;

/// A page's boxes. Like every place on a page, they are in points after Rotate, with y upwards.
struct sheet {
    explicit sheet(const object& page);

    double unit = 1;        ///< UserUnit.
    QPDFMatrix to_points;   ///< From the page's default user space.
    bool has_size = false;  ///< Without a MediaBox, nothing is cropped.
    box media = everywhere; ///< MediaBox.
    box shown = everywhere; ///< The part of it that CropBox leaves.
};

/// Where a picture shows on its page.
struct placement {
    unsigned orientation = 1; ///< As in TIFF.
    pdf_window shown;         ///< Of the upright picture.
    box area;                 ///< Of those pels, without any skew.
    box whole;                ///< Of all its pels.
    box unclipped;            ///< What the clip leaves of that, which may end inside a pel.
    bool cropped = false;
    double skew = 0;  ///< In degrees. It is 0 if it moves no pel by half its size.
    double drift = 0; ///< How far the skew moves a corner, in points.

    /// A quarter of a degree is a millimetre along a page. OCR programs turn scans by less.
    [[nodiscard]] bool visibly_skewed() const { return skew >= 0.25; }
    [[nodiscard]] double pel_width() const {
        return area.width() / static_cast<double>(shown.width);
    }
    [[nodiscard]] double pel_height() const {
        return area.height() / static_cast<double>(shown.height);
    }
};

/// The place of an image that is drawn with this matrix and clip, if any of it shows.
std::optional<placement> place_image(const object& image, const QPDFMatrix& matrix, const box& clip,
                                     const sheet& page);

} // namespace pelpipe::cli::pdf
