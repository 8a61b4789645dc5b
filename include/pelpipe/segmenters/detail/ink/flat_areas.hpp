#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

/// Finds the large areas of a page whose colour changes only slowly, and tells which of them are
/// grounds, as paper and tinted boxes are, and which are solid ink. The figures were chosen by
/// trial, on scans of books and magazines from 75 to 300 dpi.
namespace pelpipe::detail::ink {

/// A clear mark differs from its ground by this much.
inline constexpr int least_mark = 40;

struct flat_area {
    rgb colour = white;
    bool at_edge = false;         ///< Whether it touches the edge of the page.
    std::uint64_t patches = 0;    ///< Its own.
    std::uint64_t dark_print = 0; ///< The patches that it surrounds, and that have darker marks.
    std::uint64_t light_print = 0;

    [[nodiscard]] std::uint64_t print() const noexcept { return std::max(dark_print, light_print); }

    /// Counts the patch if it has a mark, and this area's colour beside that. In a picture that the
    /// area surrounds, its colour does not show.
    void count_mark(const patch& here) noexcept {
        const auto [ground, mark] = here.extremes_on(colour);
        const int depth = difference(mark, colour);
        const bool darker = lightness(mark) <= lightness(colour);
        // In a shadow, the print fades with the paper.
        const int least =
            darker ? std::clamp(lightness(colour) / 4, least_mark / 2, least_mark) : least_mark;
        if (depth >= least && 3 * difference(ground, colour) < depth) {
            ++(darker ? dark_print : light_print);
        }
    }
};

template <compiled = compiled::on_use>
class flat_areas {
public:
    flat_areas(const plane<patch>& patches, int grain)
        : patches_(patches), labels_(patches.size(), none),
          least_patches_(std::max(patches.size().area() / areas_a_page, fewest_patches)) {
        label(least_tolerance + (2 * grain));
        for (std::size_t y = 0; y < labels_.height(); ++y) {
            count_print(labels_.width(), [y](std::size_t x) { return place{x, y}; });
        }
        for (std::size_t x = 0; x < labels_.width(); ++x) {
            count_print(labels_.height(), [x](std::size_t y) { return place{x, y}; });
        }
        for (const flat_area& area : areas_) {
            paper_ = area.print() > paper_.print() ? area : paper_;
        }
    }

    /// The mean colour of the area that bears the most print. White, if none bears any.
    [[nodiscard]] rgb paper() const noexcept { return paper_.colour; }

    /// Whether the patch is of that area, or of one like it.
    [[nodiscard]] bool is_paper(place at) const noexcept {
        const std::uint32_t label = labels_(at.x, at.y);
        if (label == none) {
            return false;
        }
        // A highlight of a photograph is about as light, and bears no print.
        const int leeway = bears_print(areas_[label]) ? least_mark : least_mark / 4;
        return difference(areas_[label].colour, paper_.colour) < leeway;
    }

    /// Whether the patch is bare ground.
    [[nodiscard]] bool is_ground(place at) const noexcept {
        const std::uint32_t label = labels_(at.x, at.y);
        return label != none && is_ground(areas_[label]);
    }

private:
    static constexpr std::uint32_t none = 0xFFFFFFFF;
    /// An area counts from about a square centimetre of an A4 page. Less may be a bold letter.
    static constexpr std::uint64_t areas_a_page = 600;
    static constexpr std::uint64_t fewest_patches = 48;
    /// Of unevenness, and of the step between neighbours, on paper without grain.
    static constexpr int least_tolerance = 4;

    void label(int tolerance) {
        const extent grid = labels_.size();
        for_each_component(
            grid, [&](place at) { return patches_(at.x, at.y).unevenness <= tolerance; },
            [&](place a, place b) {
                return difference(patches_(a.x, a.y).mean, patches_(b.x, b.y).mean) <= tolerance;
            },
            [&](const std::vector<place>& places) {
                if (places.size() < least_patches_) {
                    return;
                }
                flat_area area{.patches = places.size()};
                colour_sum sum;
                for (const place at : places) {
                    labels_(at.x, at.y) = static_cast<std::uint32_t>(areas_.size());
                    sum.add(patches_(at.x, at.y).mean);
                    area.at_edge = area.at_edge || at.x == 0 || at.y == 0 ||
                                   at.x + 1 == grid.width || at.y + 1 == grid.height;
                }
                area.colour = sum.mean();
                areas_.push_back(area);
            });
    }

    /// Walks a row or a column. A mark between two patches of one area is print on it.
    template <std::invocable<std::size_t> Line>
    void count_print(std::size_t length, Line line) {
        flat_area gap; // The print since the last patch of an area, and that patch's colour.
        std::uint32_t last = none;
        for (std::size_t i = 0; i < length; ++i) {
            const place at = line(i);
            const patch& here = patches_(at.x, at.y);
            const std::uint32_t label = labels_(at.x, at.y);
            if (label == none) {
                gap.count_mark(here);
                continue;
            }
            if (label == last) {
                areas_[label].dark_print += gap.dark_print;
                areas_[label].light_print += gap.light_print;
            }
            gap = {.colour = here.mean};
            last = label;
        }
    }

    /// A word or two, and more than the dust on a large area.
    [[nodiscard]] bool bears_print(const flat_area& area) const noexcept {
        constexpr std::uint64_t patches_per_print = 16;
        return 2 * area.print() >= least_patches_ &&
               patches_per_print * area.print() >= area.patches;
    }

    [[nodiscard]] bool is_ground(const flat_area& area) const noexcept {
        if (bears_print(area)) {
            return true;
        }
        // With no print on it, it is ink if it lies well towards the colour of the print.
        const int tone = lightness(area.colour);
        const int paper = lightness(paper_.colour);
        if (paper_.light_print > paper_.dark_print) {
            return area.at_edge || difference(area.colour, paper_.colour) < least_mark;
        }
        return 5 * tone >= 3 * paper;
    }

    const plane<patch>& patches_;
    plane<std::uint32_t> labels_; ///< Each patch's index in `areas_`.
    std::uint64_t least_patches_;
    std::vector<flat_area> areas_;
    flat_area paper_;
};

} // namespace pelpipe::detail::ink
