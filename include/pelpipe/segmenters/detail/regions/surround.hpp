#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/box.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

/// Tells what lies around a sheet from a picture that runs off its edge. The figures were chosen by
/// trial, on scans of books and magazines.
namespace pelpipe::detail::regions {

constexpr bool touches_edge(box part, extent whole) noexcept {
    return part.left == 0 || part.top == 0 || part.right == whole.width ||
           part.bottom == whole.height;
}

/// Both maps have a pel for each cell.
struct surround {
    bilevel_image all;  ///< A desk, a scanner's lid, or the shadow at a book's spine.
    bilevel_image busy; ///< The parts of it that may be pictures, though they are no rectangles.
};

/// Connected cells in which the paper does not show.
class covered_area {
public:
    covered_area(const plane<cell>& cells, const tones& found, const std::vector<place>& places)
        : grid_(cells.size()), count_(places.size()), bounds_{grid_.width, grid_.height, 0, 0} {
        constexpr std::size_t rims_a_side = 12;
        const std::size_t rim = std::min(grid_.width, grid_.height) / rims_a_side;
        for (const place at : places) {
            const cell& here = cells(at.x, at.y);
            bounds_ = {std::min(bounds_.left, at.x), std::min(bounds_.top, at.y),
                       std::max(bounds_.right, at.x + 1), std::max(bounds_.bottom, at.y + 1)};
            means_.add(here.mean);
            smooth_ += here.deviation <= found.tolerance ? 1U : 0U;
            const std::size_t from_edge = std::min(std::min(at.x, grid_.width - 1 - at.x),
                                                   std::min(at.y, grid_.height - 1 - at.y));
            in_rim_ += from_edge <= rim ? 1U : 0U;
        }
    }

    [[nodiscard]] bool reaches_edge() const noexcept { return touches_edge(bounds_, grid_); }

    /// As a desk does, along two sides of the sheet or more.
    [[nodiscard]] bool bends() const noexcept {
        constexpr fraction least_of_rectangle{2, 3};
        return less_than(count_, least_of_rectangle, bounds_.size().area());
    }

    /// Whether it is all of one tone, or a soft shadow along the edge.
    [[nodiscard]] bool is_plain() const noexcept {
        constexpr fraction least_in_rim{7, 8};
        constexpr fraction least_smooth{1, 2};
        constexpr int most_spread = 24;
        constexpr int most_spread_round_a_corner = 64; // The light changes along the way.
        const int spread = means_.percentile(85) - means_.percentile(15);
        const bool shadow =
            at_least(in_rim_, least_in_rim, count_) && at_least(smooth_, least_smooth, count_);
        return shadow || spread <= (bends() ? most_spread_round_a_corner : most_spread);
    }

private:
    extent grid_;
    std::uint64_t count_;
    box bounds_;
    tone_histogram means_;
    std::uint64_t smooth_ = 0;
    std::uint64_t in_rim_ = 0;
};

template <compiled = compiled::on_use>
surround find_surround(const plane<cell>& cells, const tones& found) {
    surround around{bilevel_image{cells.size()}, bilevel_image{cells.size()}};
    for_each_component(
        cells.size(),
        [&](place at) {
            const cell& here = cells(at.x, at.y);
            return here.lightest < found.darkest_paper + found.tolerance ||
                   here.mean > found.lightest_paper;
        },
        [](place /*a*/, place /*b*/) { return true; },
        [&](const std::vector<place>& places) {
            const covered_area area{cells, found, places};
            if (!area.reaches_edge()) {
                return;
            }
            const bool plain = area.is_plain();
            for (const place at : places) {
                around.all.set(at.x, at.y, plain || area.bends());
                around.busy.set(at.x, at.y, !plain && area.bends());
            }
        });
    // The sheet's edge is soft.
    constexpr std::size_t blur = 2;
    return {layers::grown(around.all, blur), layers::grown(around.busy, blur)};
}

} // namespace pelpipe::detail::regions
