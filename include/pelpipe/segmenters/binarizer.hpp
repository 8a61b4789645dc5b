#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/multichannel_view.hpp>

#include <concepts>

namespace pelpipe {

/// Makes a gray or colour page two-level: a picture of the same size, black where the print is.
/// The page passes its `check`, and may have any format.
template <class Binarizer>
concept binarizer = requires(const Binarizer& self, const multichannel_view& page) {
    { self.binarize(page) } -> std::same_as<bilevel_image>;
};

} // namespace pelpipe
