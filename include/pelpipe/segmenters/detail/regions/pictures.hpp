#pragma once

#include <pelpipe/core/detail/box.hpp>
#include <pelpipe/core/detail/search.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail::regions {

/// Finds the rectangle of each picture on a page:
///
/// 1. Each cell is classed as two-level, mid-tone or uncertain.
/// 2. A connected component of cells that are not two-level is a picture if it has a seed: a cell
///    that lies deep in mid-tones, as no edge of a letter does.
/// 3. Its bounding box grows, a line at a time, over any faint fringe.
///
/// The thresholds were chosen by trial.
class picture_finder {
public:
    picture_finder(gray_view page, const plane<cell>& cells, const tones& found)
        : page_(page), tones_(found), kinds_(cells.size()) {
        for_each_place(cells.size(), [&](place at) {
            kinds_(at.x, at.y) = classify_cell(at, cells(at.x, at.y));
        });
    }

    [[nodiscard]] std::vector<box> find() const {
        std::vector<box> pictures;
        for_each_component(
            kinds_.size(), [&](place at) { return may_be_picture(at); },
            [](place /*a*/, place /*b*/) { return true; },
            [&](const std::vector<place>& component) {
                if (any_of(component, [&](place at) { return is_seed(at); })) {
                    pictures.push_back(with_fringe(bounding_box(component)));
                }
            });
        return pictures;
    }

private:
    enum class cell_kind : std::uint8_t {
        two_level, ///< Paper, or print on paper.
        uncertain, ///< Part of a picture only if it is connected to one.
        mid_tone,
    };

    /// The share of a cell's pels, neither paper nor ink, that makes it mid-tone.
    static constexpr fraction clean_mid_tones{1, 4};
    static constexpr fraction scanned_mid_tones{3, 4};
    /// The share of picture tones that makes a cell uncertain. Less will do if it has no dark pel.
    static constexpr fraction solid_cover{7, 8};
    static constexpr fraction faint_cover{1, 2};
    /// A pale cell's deviation, and its mean's excess over the darkest paper, are below this many
    /// times the paper's noise.
    static constexpr int pale_noise_factor = 2;
    /// The shares of picture tones that a line must exceed to be an edge, and to be a fading
    /// fringe.
    static constexpr fraction edge_cover{1, 4};
    static constexpr fraction fringe_cover{1, 64};
    /// A fringe's dark pels are fewer than this share of its picture tones. Print has more.
    static constexpr fraction fringe_darkness{1, 4};
    /// A box grows by fewer pels than this on each side.
    static constexpr std::size_t fringe_limit = 4 * cell_side;

    /// Any tone but the paper's and a clean page's ink. On a scan, shadows are as dark as ink.
    [[nodiscard]] bool is_picture_tone(int tone) const noexcept {
        return !tones_.is_paper(tone) && !(tones_.clean() && tones_.is_ink(tone));
    }

    /// Nearer to the paper than to the ink.
    [[nodiscard]] bool is_faint(int tone) const noexcept {
        return 2 * tone > tones_.paper + tones_.ink;
    }

    /// Noise can hide a pale tone in single pels, but not in the mean of a cell.
    [[nodiscard]] bool is_pale(const cell& here) const noexcept {
        const int margin = pale_noise_factor * tones_.noise;
        return here.deviation < margin && is_faint(here.mean) &&
               here.mean < tones_.darkest_paper + margin;
    }

    [[nodiscard]] cell_kind classify_cell(place at, const cell& here) const noexcept {
        if (tones_.is_paper(here.darkest) && tones_.is_paper(here.lightest)) {
            return cell_kind::two_level;
        }
        if (is_pale(here)) {
            return cell_kind::mid_tone;
        }
        const gray_view pels = pels_of(page_, at);
        unsigned picture_pels = 0;
        unsigned mid_tones = 0;
        for_each_place(pels.size(), [&](place pel) {
            const int tone = pels(pel.x, pel.y);
            picture_pels += is_picture_tone(tone) ? 1U : 0U;
            mid_tones += is_picture_tone(tone) && !tones_.is_ink(tone) ? 1U : 0U;
        });
        if (at_least(mid_tones, tones_.clean() ? clean_mid_tones : scanned_mid_tones, here.pels)) {
            return cell_kind::mid_tone;
        }
        const bool solid = at_least(picture_pels, solid_cover, here.pels);
        const bool faint = at_least(picture_pels, faint_cover, here.pels) && is_faint(here.darkest);
        const bool third_tone = tones_.clean() && picture_pels != 0;
        return solid || faint || third_tone ? cell_kind::uncertain : cell_kind::two_level;
    }

    /// On a scan, a chain of single cells is a line of bold or blurred print; a picture has
    /// squares of four.
    [[nodiscard]] bool may_be_picture(place at) const noexcept {
        // A coordinate of -1 wraps around, and so is outside the grid too.
        const auto candidate = [&](std::size_t x, std::size_t y) {
            return x < kinds_.width() && y < kinds_.height() &&
                   kinds_(x, y) != cell_kind::two_level;
        };
        // The square that has `at` and (x, y) at opposite corners.
        const auto square = [&](std::size_t x, std::size_t y) {
            return candidate(x, at.y) && candidate(at.x, y) && candidate(x, y);
        };
        return candidate(at.x, at.y) &&
               (tones_.clean() || square(at.x - 1, at.y - 1) || square(at.x + 1, at.y - 1) ||
                square(at.x - 1, at.y + 1) || square(at.x + 1, at.y + 1));
    }

    [[nodiscard]] bool is_seed(place at) const {
        const auto mid_tone = [&](place near) {
            return kinds_(near.x, near.y) == cell_kind::mid_tone;
        };
        return tones_.clean() ? mid_tone(at) : all_around(kinds_.size(), at, mid_tone);
    }

    /// Around the pels with picture tones. Noise can hide those, so a scan's mid-tone cells count
    /// whole.
    [[nodiscard]] box bounding_box(const std::vector<place>& component) const {
        box all{page_.width(), page_.height(), 0, 0};
        for (const place at : component) {
            const gray_view pels = pels_of(page_, at);
            const bool whole = !tones_.clean() && kinds_(at.x, at.y) == cell_kind::mid_tone;
            for_each_place(pels.size(), [&](place pel) {
                if (whole || is_picture_tone(pels(pel.x, pel.y))) {
                    const std::size_t x = (at.x * cell_side) + pel.x;
                    const std::size_t y = (at.y * cell_side) + pel.y;
                    all = {std::min(all.left, x), std::min(all.top, y), std::max(all.right, x + 1),
                           std::max(all.bottom, y + 1)};
                }
            });
        }
        return all;
    }

    /// Whether a line beside a picture is the picture's own edge, which may fill only part of a
    /// cell, or holds marks too faint to be print, as where a drawing fades out.
    [[nodiscard]] bool is_fringe(box line, std::size_t distance) const {
        const gray_view pels = page_.crop(line.left, line.top, line.size());
        std::uint64_t picture_pels = 0;
        std::uint64_t dark = 0;
        for_each_place(pels.size(), [&](place pel) {
            const int tone = pels(pel.x, pel.y);
            picture_pels += is_picture_tone(tone) ? 1U : 0U;
            dark += is_faint(tone) ? 0U : 1U;
        });
        const std::uint64_t length = pels.size().area();
        const bool edge = distance < cell_side && more_than(picture_pels, edge_cover, length);
        const bool fading = more_than(picture_pels, fringe_cover, length) &&
                            less_than(dark, fringe_darkness, picture_pels);
        return edge || fading;
    }

    [[nodiscard]] box with_fringe(box area) const {
        for (std::size_t distance = 1; distance < fringe_limit; ++distance) {
            if (area.left > 0 &&
                is_fringe({area.left - 1, area.top, area.left, area.bottom}, distance)) {
                --area.left;
            }
            if (area.top > 0 &&
                is_fringe({area.left, area.top - 1, area.right, area.top}, distance)) {
                --area.top;
            }
            if (area.right < page_.width() &&
                is_fringe({area.right, area.top, area.right + 1, area.bottom}, distance)) {
                ++area.right;
            }
            if (area.bottom < page_.height() &&
                is_fringe({area.left, area.bottom, area.right, area.bottom + 1}, distance)) {
                ++area.bottom;
            }
        }
        return area;
    }

    gray_view page_;
    tones tones_;
    plane<cell_kind> kinds_;
};

} // namespace pelpipe::detail::regions
