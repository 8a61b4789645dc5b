#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/regions/even_page.hpp>
#include <pelpipe/segmenters/detail/regions/hidden_print.hpp>
#include <pelpipe/segmenters/detail/regions/sheet_layout.hpp>
#include <pelpipe/segmenters/segmenter.hpp>

#include <optional>
#include <utility>

namespace pelpipe {

namespace detail::regions {

/// In a class template, `classify` is compiled only on use, and yet is a plain function.
template <compiled When = compiled::on_use>
struct classifier {
    [[nodiscard]] static segmentation classify(gray_view page) {
        even_page even = take_as_even(page);
        if (const std::optional<sheet_layout<>> layout = find_layout<When>(page, even)) {
            return layout->classes();
        }
        return even.clean ? std::move(even.classes)
                          : with_faint_print<When>(page, std::move(even.classes));
    }
};

} // namespace detail::regions

/// A segmenter for real scans. It estimates the tones of the paper and the ink, and makes the
/// whole rectangle of each picture gray, highlights and shadows included. A page on which it finds
/// no paper is one picture.
///
/// Where a scan bears a few words or more, it follows the paper through shadows and stains, and
/// `local_binarizer` finds the print. Without words, a shadow cannot be told from a picture.
struct picture_regions : detail::regions::classifier<> {};

} // namespace pelpipe
