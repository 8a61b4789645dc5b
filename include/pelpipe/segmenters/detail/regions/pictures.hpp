#pragma once

#include <pelpipe/core/detail/box.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail::regions {

/// Finds the rectangle of each picture on a page. A picture is a connected group of cells that
/// are neither paper nor print, some of which lie deep in mid-tones, as no edge of a letter does.
class picture_finder {
public:
    picture_finder(gray_view page, const plane<cell>& cells, const tones& found)
        : page_(page), tones_(found), looks_(cells.size()) {
        for_each_place(cells.size(),
                       [&](place at) { looks_(at.x, at.y) = look_at(at, cells(at.x, at.y)); });
    }

    [[nodiscard]] std::vector<box> find() const {
        std::vector<box> pictures;
        for_each_group(
            looks_.size(), [&](place at) { return may_be_picture(at); },
            [](place /*a*/, place /*b*/) { return true; },
            [&](const std::vector<place>& group) {
                if (std::ranges::any_of(group, [&](place at) { return is_seed(at); })) {
                    pictures.push_back(with_fringe(bounds(group)));
                }
            });
        return pictures;
    }

private:
    enum class look : std::uint8_t { two_level, doubtful, mid_tone };

    /// On a scan, the shadows of a picture are as dark as ink.
    [[nodiscard]] bool pictorial(int tone) const noexcept {
        return !tones_.is_paper(tone) && !(tones_.clean() && tones_.is_ink(tone));
    }

    [[nodiscard]] bool is_faint(int tone) const noexcept {
        return 2 * tone > tones_.paper + tones_.ink;
    }

    /// Noise can hide a pale tone in single pels, but not in the mean of a cell.
    [[nodiscard]] bool is_pale(const cell& here) const noexcept {
        return here.deviation < 2 * tones_.noise && is_faint(here.mean) &&
               here.mean < tones_.darkest_paper + (2 * tones_.noise);
    }

    [[nodiscard]] look look_at(place at, const cell& here) const noexcept {
        if (tones_.is_paper(here.darkest) && tones_.is_paper(here.lightest)) {
            return look::two_level;
        }
        if (is_pale(here)) {
            return look::mid_tone;
        }
        const gray_view pels = pels_of(page_, at);
        int marked = 0;
        int mid_tones = 0;
        for_each_place(pels.size(), [&](place pel) {
            const int tone = pels(pel.x, pel.y);
            marked += pictorial(tone) ? 1 : 0;
            mid_tones += pictorial(tone) && !tones_.is_ink(tone) ? 1 : 0;
        });
        if (4 * mid_tones >= (tones_.clean() ? 1 : 3) * here.pels) {
            return look::mid_tone;
        }
        const bool solid = 8 * marked >= 7 * here.pels;
        const bool faint = 2 * marked >= here.pels && is_faint(here.darkest);
        return solid || faint || (tones_.clean() && marked != 0) ? look::doubtful : look::two_level;
    }

    /// On a scan, a chain of single cells is a line of bold or blurred print; a picture has
    /// squares of four.
    [[nodiscard]] bool may_be_picture(place at) const noexcept {
        const auto open = [&](std::size_t x, std::size_t y) {
            return x < looks_.width() && y < looks_.height() && looks_(x, y) != look::two_level;
        };
        const auto square = [&](std::size_t x, std::size_t y) {
            return open(x, at.y) && open(at.x, y) && open(x, y);
        };
        return open(at.x, at.y) &&
               (tones_.clean() || square(at.x - 1, at.y - 1) || square(at.x + 1, at.y - 1) ||
                square(at.x - 1, at.y + 1) || square(at.x + 1, at.y + 1));
    }

    [[nodiscard]] bool is_seed(place at) const {
        const auto mid_tone = [&](place near) { return looks_(near.x, near.y) == look::mid_tone; };
        return tones_.clean() ? mid_tone(at) : all_around(looks_.size(), at, mid_tone);
    }

    [[nodiscard]] box bounds(const std::vector<place>& group) const {
        box all{page_.width(), page_.height(), 0, 0};
        for (const place at : group) {
            const gray_view pels = pels_of(page_, at);
            const bool whole = !tones_.clean() && looks_(at.x, at.y) == look::mid_tone;
            for_each_place(pels.size(), [&](place pel) {
                if (whole || pictorial(pels(pel.x, pel.y))) {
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
    [[nodiscard]] bool belongs(box line, std::size_t distance) const {
        const gray_view pels = page_.crop(line.left, line.top, line.size());
        std::uint64_t marked = 0;
        std::uint64_t dark = 0;
        for_each_place(pels.size(), [&](place pel) {
            const int tone = pels(pel.x, pel.y);
            marked += pictorial(tone) ? 1U : 0U;
            dark += is_faint(tone) ? 0U : 1U;
        });
        const std::uint64_t length = pels.size().area();
        return (distance < cell_side && 4 * marked > length) ||
               (64 * marked > length && 4 * dark < marked);
    }

    [[nodiscard]] box with_fringe(box b) const {
        for (std::size_t step = 1; step < 4 * cell_side; ++step) {
            b.left -= b.left > 0 && belongs({b.left - 1, b.top, b.left, b.bottom}, step) ? 1U : 0U;
            b.top -= b.top > 0 && belongs({b.left, b.top - 1, b.right, b.top}, step) ? 1U : 0U;
            const box beside{b.right, b.top, b.right + 1, b.bottom};
            b.right += b.right < page_.width() && belongs(beside, step) ? 1U : 0U;
            const box below{b.left, b.bottom, b.right, b.bottom + 1};
            b.bottom += b.bottom < page_.height() && belongs(below, step) ? 1U : 0U;
        }
        return b;
    }

    gray_view page_;
    tones tones_;
    plane<look> looks_;
};

} // namespace pelpipe::detail::regions
