#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/multichannel_image.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/layers/enlarged.hpp>

#include <algorithm>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// A page as the three layers of ITU-T T.44: the ink shows where the mask is black, and the
/// background everywhere else.
///
/// The ink and the background are both gray or both RGB, with a maxval of 255. A pel of one covers
/// a square of the page whose side is that layer's scale. The squares start at the top left, and
/// the last ones may overhang the page.
struct page_layers {
    static constexpr std::size_t max_scale = 255;

    bilevel_image mask; ///< The page's size.
    multichannel_image ink;
    multichannel_image background;
    std::size_t ink_scale = 1;
    std::size_t background_scale = 1;

    /// Whether the layers fit each other as described.
    [[nodiscard]] status check() const noexcept {
        if (std::min(ink_scale, background_scale) < 1 ||
            std::max(ink_scale, background_scale) > max_scale) {
            return error{errc::invalid_argument, "a layer's scale is not from 1 to 255"};
        }
        if (ink.size() != detail::ink::grid_of(mask.size(), ink_scale) ||
            background.size() != detail::ink::grid_of(mask.size(), background_scale)) {
            return error{errc::invalid_argument,
                         "a layer's size is not the mask's, divided by its scale and rounded up"};
        }
        const multichannel_format format = background.format();
        if (ink.format() != format || format.maxval != 255 ||
            (format.channels != 1 && format.channels != 3)) {
            return error{errc::invalid_argument, "the layers are not both 8-bit gray or both RGB"};
        }
        return {};
    }

    /// The page that the layers make, in their format. They must pass `check`.
    [[nodiscard]] multichannel_image picture() const {
        assert(check() && "the picture is asked of layers that fail their check");
        const unsigned channels = background.format().channels;
        multichannel_image page{mask.size(), background.format()};
        if (mask.size().empty()) {
            return page;
        }
        const detail::ink::colour_image inks = detail::ink::colours_of(ink);
        const detail::ink::colour_image grounds = detail::ink::colours_of(background);
        detail::layers::enlarged over{inks, ink_scale, mask.width()};
        detail::layers::enlarged under{grounds, background_scale, mask.width()};
        std::uint8_t* sample = page.samples8().data();
        for (std::size_t y = 0; y < mask.height(); ++y) {
            const auto over_row = over.row(y);
            const auto under_row = under.row(y);
            for (std::size_t x = 0; x < mask.width(); ++x) {
                const detail::ink::rgb& shown = mask(x, y) ? over_row[x] : under_row[x];
                for (std::size_t c = 0; c < channels; ++c) {
                    *sample++ = shown[c];
                }
            }
        }
        return page;
    }
};

/// Splits a page, which passes its `check`, into layers that pass theirs. Only the encoder runs it.
template <class Separator>
concept layer_separator = requires(const Separator& self, const multichannel_view& page) {
    { self.separate(page) } -> std::same_as<page_layers>;
};

} // namespace pelpipe
