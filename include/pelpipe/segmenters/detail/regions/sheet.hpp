#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/layers/partial_layer.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <utility>
#include <vector>

/// Follows a printed sheet through its shadows and stains. The figures were chosen by trial, on
/// scans of books and magazines and on photographs.
namespace pelpipe::detail::regions {

struct printed_sheet {
    /// The page as if its paper had one tone all over. With light print, it is the negative.
    gray_image evened;
    int paper = 255; ///< In `evened`.
    bool negative = false;
};

/// The paper is a large area whose tone changes only slowly. Its tone is carried on under the rest
/// of the page, and is the paper's if what departs from it looks like print.
template <compiled = compiled::on_use>
class sheet_finder {
public:
    explicit sheet_finder(gray_view page)
        : page_(page), patches_(ink::describe_patches(
                           ink::colours_of(multichannel_view::planar({page}, ink::full_tone)))),
          grain_(ink::grain_of(patches_)) {}

    /// Nothing, unless much of the page is paper with marks like those of print. The paper may be
    /// in several areas, as on two facing pages.
    [[nodiscard]] std::optional<printed_sheet> find() const {
        constexpr int least_tolerance = 4; // On paper without grain.
        const int tolerance = least_tolerance + (2 * grain_);
        const int most_step = std::max(tolerance / 2, least_tolerance);
        // Between light print on dark and dark print on light, more marks decide.
        struct candidate {
            std::vector<place> paper;
            std::uint64_t borne = 0;
        };
        candidate light_paper;
        candidate dark_paper;
        for_each_component(
            patches_.size(), [&](place at) { return patches_(at.x, at.y).unevenness <= tolerance; },
            [&](place a, place b) { return std::abs(tone(a) - tone(b)) <= most_step; },
            [&](const std::vector<place>& area) {
                if (less_than(area.size(), least_paper, patches_.size().area())) {
                    return;
                }
                if (const marks found = marks_on(area); found.are_print()) {
                    candidate& its = found.light > found.dark ? dark_paper : light_paper;
                    its.paper.insert(its.paper.end(), area.begin(), area.end());
                    its.borne += found.borne;
                }
            });
        const bool negative = dark_paper.borne > light_paper.borne;
        const std::vector<place>& paper = (negative ? dark_paper : light_paper).paper;
        return paper.empty() ? std::nullopt : std::optional{evenly_lit(paper, negative)};
    }

private:
    /// A tile is about a letter.
    static constexpr std::size_t tile_patches = 4;

    enum class tile : std::uint8_t { off_sheet, bare, weak_mark, dark_mark, light_mark };

    /// Counts of tiles.
    struct marks {
        std::uint64_t all = 0;
        std::uint64_t on_sheet = 0;
        std::uint64_t weak = 0;
        std::uint64_t dark = 0;
        std::uint64_t light = 0;
        /// The strong marks right beside the area. A dark desk has none, though the ink matches it.
        std::uint64_t borne = 0;

        /// The marks of print are strong, and all go one way. A photograph has all kinds.
        [[nodiscard]] bool are_print() const noexcept {
            constexpr fraction least_sheet{1, 4};
            constexpr std::uint64_t fewest_marks = 24;
            constexpr fraction most_others{1, 2};
            const std::uint64_t strong = std::max(dark, light);
            return borne != 0 && at_least(on_sheet, least_sheet, all) && strong >= fewest_marks &&
                   less_than(weak + std::min(dark, light), most_others, strong);
        }
    };

    [[nodiscard]] int tone(place at) const noexcept { return patches_(at.x, at.y).mean[0]; }

    /// For each tile, the tone of this bare paper, carried on under print and pictures.
    [[nodiscard]] ink::colour_image light_on(const std::vector<place>& paper) const {
        layers::partial_layer known{patches_.size()};
        for (const place at : paper) {
            known.colours(at.x, at.y) = patches_(at.x, at.y).mean;
            known.weights(at.x, at.y) = layers::partial_layer::certain;
        }
        static_assert(tile_patches == 4, "it is halved twice");
        return layers::filled(known.halved().halved());
    }

    /// A tile is on the sheet if its tones reach the paper's, and go on to one side at most.
    [[nodiscard]] tile tile_at(place at, int paper, int noise) const noexcept {
        // In percent of the way from the paper to black, or to white.
        constexpr int weak = 12;
        constexpr int strong = 24;
        constexpr int least_way_down = 96;
        constexpr int least_way_up = 160;
        int darker = -ink::full_tone;
        int lighter = -ink::full_tone;
        // Ringing overshoots the paper's tone in single pels, but not in the mean of a patch.
        bool has_dark_patch = false;
        bool has_light_patch = false;
        const auto percent = [&](int tones, int way) {
            return 100 * (tones - std::clamp(tones, -noise, noise)) / way;
        };
        const auto down = [&](int tone) {
            return percent(paper - tone, std::max(paper, least_way_down));
        };
        const auto up = [&](int tone) {
            return percent(tone - paper, std::max(ink::full_tone - paper, least_way_up));
        };
        ink::for_each_pel(ink::square_at(patches_.size(), tile_patches, at),
                          [&](std::size_t x, std::size_t y) {
                              const ink::patch& here = patches_(x, y);
                              darker = std::max(darker, down(here.least[0]));
                              lighter = std::max(lighter, up(here.most[0]));
                              has_dark_patch = has_dark_patch || down(here.mean[0]) >= weak;
                              has_light_patch = has_light_patch || up(here.mean[0]) >= weak;
                          });
        if (std::min(darker, lighter) <= -weak || (has_dark_patch && has_light_patch)) {
            return tile::off_sheet;
        }
        const int depth = std::max(darker, lighter);
        if (depth < strong) {
            return depth < weak ? tile::bare : tile::weak_mark;
        }
        return depth == darker ? tile::dark_mark : tile::light_mark;
    }

    /// Leaves out the sheet's rim, where its own outline would pass for a mark.
    [[nodiscard]] marks marks_on(const std::vector<place>& area) const {
        tone_histogram ranges;
        bilevel_image own{ink::grid_of(patches_.size(), tile_patches)};
        for (const place at : area) {
            own.set(at.x / tile_patches, at.y / tile_patches, true);
            ranges.add(patches_(at.x, at.y).most[0] - patches_(at.x, at.y).least[0]);
        }
        const int noise = ranges.percentile(50);
        const ink::colour_image light = light_on(area);
        plane<tile> tiles{light.size()};
        for_each_place(tiles.size(), [&](place at) {
            tiles(at.x, at.y) = tile_at(at, light(at.x, at.y)[0], noise);
        });
        const auto on_sheet = [&](place at) { return tiles(at.x, at.y) != tile::off_sheet; };
        const bilevel_image beside = layers::grown(own);
        marks found{.all = tiles.size().area()};
        for_each_place(tiles.size(), [&](place at) {
            if (!all_around(tiles.size(), at, on_sheet)) {
                return;
            }
            const tile here = tiles(at.x, at.y);
            ++found.on_sheet;
            found.weak += here == tile::weak_mark ? 1U : 0U;
            if (here == tile::dark_mark || here == tile::light_mark) {
                ++(here == tile::dark_mark ? found.dark : found.light);
                found.borne += beside(at.x, at.y) ? 1U : 0U;
            }
        });
        return found;
    }

    [[nodiscard]] printed_sheet evenly_lit(const std::vector<place>& paper, bool negative) const {
        const auto positive = [&](int tone) { return negative ? ink::full_tone - tone : tone; };
        tone_histogram tones;
        for (const place at : paper) {
            tones.add(positive(tone(at)));
        }
        const ink::colour_image light = light_on(paper);
        layers::enlarged rows{light, tile_patches * ink::patch_side, page_.width()};
        printed_sheet sheet{gray_image{page_.size()}, tones.percentile(50), negative};
        for (std::size_t y = 0; y < page_.height(); ++y) {
            const std::span<const ink::rgb> lit = rows.row(y);
            for (std::size_t x = 0; x < lit.size(); ++x) {
                sheet.evened(x, y) = ink::clamped_tone(positive(page_(x, y)) * sheet.paper /
                                                       std::max(positive(lit[x][0]), 1));
            }
        }
        return sheet;
    }

    gray_view page_;
    plane<ink::patch> patches_;
    int grain_;
};

} // namespace pelpipe::detail::regions
