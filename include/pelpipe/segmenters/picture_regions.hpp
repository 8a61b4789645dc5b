#pragma once

#include <pelpipe/segmenters/detail/regions/even_page.hpp>
#include <pelpipe/segmenters/detail/regions/sheet_layout.hpp>
#include <pelpipe/segmenters/segmenter.hpp>

#include <optional>
#include <utility>

namespace pelpipe {

/// A segmenter for real scans. It estimates the tones of the paper and the ink, and makes the
/// whole rectangle of each picture gray, highlights and shadows included. A page on which it finds
/// no paper is one picture.
///
/// Where a scan bears a few words or more, it follows the paper through shadows and stains, and
/// `local_binarizer` finds the print. Without words, a shadow cannot be told from a picture.
struct picture_regions {
    [[nodiscard]] static segmentation classify(gray_view page) {
        namespace regions = detail::regions;
        regions::even_page even = regions::take_as_even(page);
        const std::optional<regions::sheet_layout> layout = regions::find_layout(page, even);
        return layout ? layout->classes() : std::move(even.classes);
    }
};

} // namespace pelpipe
