#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/binarizer.hpp>
#include <pelpipe/segmenters/detail/ink/depths.hpp>
#include <pelpipe/segmenters/detail/ink/window_sums.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// A binarizer for real scans. Like that of Sauvola and Pietikäinen (2000), it sets a threshold for
/// each place from the first two moments of a window around it. But they are moments of the
/// distance from the ground's colour, and not of the tone. So it follows shadows and tints, and
/// print of any colour becomes black, even if it is lighter than its ground.
struct local_binarizer {
    /// The window's side in pels, which is rounded to an odd multiple of 4. A larger one takes no
    /// longer, and loses more of the faint print that stands beside dark print.
    std::size_t window = 20;

    template <detail::compiled = detail::compiled::on_use>
    [[nodiscard]] bilevel_image binarize(const multichannel_view& page) const {
        namespace ink = detail::ink;
        const ink::ink_depths found{ink::colours_of(page)};
        const gray_image thresholds = thresholds_for(found);
        bilevel_image print{page.size()};
        for (std::size_t y = 0; y < page.height(); ++y) {
            const std::span<const std::uint8_t> depths = found.depth.row(y);
            const std::span<const std::uint8_t> limits = thresholds.row(y / ink::patch_side);
            const std::span<std::uint8_t> row = print.row(y);
            for (std::size_t x = 0; x < depths.size(); ++x) {
                const unsigned black = depths[x] > limits[x / ink::patch_side] ? 0x80U : 0U;
                row[x / 8] |= static_cast<std::uint8_t>(black >> (x % 8));
            }
        }
        return print;
    }

private:
    /// For each patch. The second moment over the first is the depth of a typical mark, however
    /// few marks the window has.
    template <detail::compiled = detail::compiled::on_use>
    [[nodiscard]] gray_image thresholds_for(const detail::ink::ink_depths<>& found) const {
        namespace ink = detail::ink;
        // A stroke ends at half of its middle's depth, which is a little more than the typical one.
        constexpr std::uint64_t edge_percent = 53;
        const extent grid = found.faintest.size();
        plane<std::uint32_t> first{grid};
        plane<std::uint32_t> second{grid};
        ink::for_each_place(grid, [&](ink::place at) {
            const unsigned faintest = found.faintest(at.x, at.y);
            std::uint32_t sum = 0;
            std::uint32_t squares = 0;
            ink::for_each_pel(ink::square_at(found.depth.size(), ink::patch_side, at),
                              [&](std::size_t x, std::size_t y) {
                                  const unsigned depth = found.depth(x, y);
                                  sum += depth > faintest ? depth : 0;
                                  squares += depth > faintest ? depth * depth : 0;
                              });
            first(at.x, at.y) = sum;
            second(at.x, at.y) = squares;
        });
        const std::size_t reach = window / (2 * ink::patch_side);
        const plane<std::uint64_t> sums = ink::window_sums(first, reach);
        const plane<std::uint64_t> squares = ink::window_sums(second, reach);
        gray_image thresholds{grid, ink::full_tone};
        ink::for_each_place(grid, [&](ink::place at) {
            const std::uint64_t faintest = found.faintest(at.x, at.y);
            const std::uint64_t sum = sums(at.x, at.y);
            const std::uint64_t typical = sum == 0 ? 0 : squares(at.x, at.y) / sum;
            // Marks that barely pass the floor are the tips of the grain. Others may reach below
            // it.
            if (3 * typical >= 4 * faintest) {
                thresholds(at.x, at.y) = static_cast<std::uint8_t>(
                    std::max(typical * edge_percent / 100, 2 * faintest / 3));
            }
        });
        return thresholds;
    }
};

} // namespace pelpipe
