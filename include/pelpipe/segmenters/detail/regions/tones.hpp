#pragma once

#include <pelpipe/segmenters/detail/regions/cells.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

/// Estimates the tones of a page's paper and ink.
namespace pelpipe::detail::regions {

struct tones {
    int ink = 0;
    int paper = 255;
    int darkest_paper = 255; ///< With its shading and its noise.
    int lightest_paper = 255;
    int noise = 0;     ///< The mean deviation of the paper's pels.
    int tolerance = 0; ///< What noise may add to a tone. 0 on a clean page.
    int shading = 0;   ///< How far the paper's tone wanders over the page.

    [[nodiscard]] bool clean() const noexcept { return tolerance == 0; }
    [[nodiscard]] bool is_paper(int tone) const noexcept {
        return tone >= darkest_paper && tone <= lightest_paper;
    }
    [[nodiscard]] bool is_ink(int tone) const noexcept {
        return clean() ? tone == ink : tone <= ink + tolerance;
    }
};

/// Print is at least this much darker than its paper.
inline constexpr int least_contrast = 48;

class tone_counts {
public:
    void add(int tone) noexcept {
        ++counts_[static_cast<std::size_t>(tone)];
        ++total_;
    }
    [[nodiscard]] std::uint64_t total() const noexcept { return total_; }

    [[nodiscard]] int commonest(int otherwise) const noexcept {
        return total_ == 0 ? otherwise
                           : static_cast<int>(std::ranges::max_element(counts_) - counts_.begin());
    }
    /// 0 if nothing was counted.
    [[nodiscard]] int percentile(unsigned percent) const noexcept {
        std::size_t tone = 0;
        for (std::uint64_t seen = counts_[0]; 100 * seen < percent * total_;) {
            seen += counts_[++tone];
        }
        return static_cast<int>(tone);
    }

private:
    std::array<std::uint64_t, 256> counts_{};
    std::uint64_t total_ = 0;
};

/// A clean page was made by a program: its paper and its ink are one tone each, and its print has
/// hard edges.
inline std::optional<tones> clean_tones(const plane<cell>& cells) {
    tone_counts papers;
    for (const cell& each : cells.pels()) {
        if (each.two_tones_at_most() && each.lightest >= 128) {
            papers.add(each.lightest);
        }
    }
    const int paper = papers.commonest(255);
    tone_counts inks;
    for (const cell& each : cells.pels()) {
        if (each.two_tones_at_most() && each.lightest == paper &&
            each.darkest + least_contrast <= paper) {
            inks.add(each.darkest);
        }
    }
    const int ink = inks.commonest(0);

    const auto shows_paper = [&](place at) { return cells(at.x, at.y).lightest == paper; };
    const auto is_tone = [&](int tone) { return tone == ink || tone == paper; };
    std::uint64_t pure = 0;
    std::uint64_t soft = 0;
    for_each_place(cells.size(), [&](place at) {
        const cell& here = cells(at.x, at.y);
        if (here.two_tones_at_most() && is_tone(here.darkest) && is_tone(here.lightest)) {
            ++pure;
        } else if (4 * here.at_lightest >= here.pels && all_around(cells.size(), at, shows_paper)) {
            ++soft;
        }
    });
    const std::uint64_t all = cells.size().area();
    if (16 * pure < all || soft > inks.total() + (all / 1000)) {
        return std::nullopt;
    }
    return tones{.ink = ink, .paper = paper, .darkest_paper = paper, .lightest_paper = paper};
}

/// The paper of a scan: the largest light area over which the tone changes only slowly.
inline std::vector<place> find_sheet(const plane<cell>& cells) {
    constexpr int most_noise = 14;
    constexpr int most_step = 3;
    int lightest = 0;
    for (const cell& each : cells.pels()) {
        lightest = std::max<int>(lightest, each.mean);
    }
    std::vector<place> sheet;
    for_each_group(
        cells.size(),
        [&](place at) {
            const cell& here = cells(at.x, at.y);
            return here.deviation <= most_noise && 2 * here.mean > lightest;
        },
        [&](place a, place b) {
            const int step = cells(a.x, a.y).mean - cells(b.x, b.y).mean;
            return step >= -most_step && step <= most_step;
        },
        [&](const std::vector<place>& group) {
            if (group.size() > sheet.size()) {
                sheet = group;
            }
        });
    return sheet;
}

/// Nothing, if too little of the page looks like paper, or it is too thin to tell.
inline std::optional<tones> scanned_tones(const plane<cell>& cells) {
    tone_counts means;
    tone_counts deviations;
    for (const place at : find_sheet(cells)) {
        means.add(cells(at.x, at.y).mean);
        deviations.add(cells(at.x, at.y).deviation);
    }
    if (16 * means.total() < cells.size().area() || std::min(cells.width(), cells.height()) < 3) {
        return std::nullopt;
    }
    tones found;
    found.paper = means.percentile(50);
    found.noise = deviations.percentile(50);
    // Three mean deviations take in 98% of Gaussian noise; the rest is for a JPEG's ringing.
    found.tolerance = 6 + (3 * found.noise);
    const int darkest = std::max(means.percentile(2), found.paper - (found.paper / 5));
    const int lightest = std::min(means.percentile(98), found.paper + (found.paper / 5));
    found.shading = lightest - darkest;
    found.darkest_paper = darkest - found.tolerance;
    found.lightest_paper = lightest + found.tolerance;

    tone_counts strokes;
    for (const cell& each : cells.pels()) {
        if (found.is_paper(each.lightest) && each.darkest + least_contrast <= found.darkest_paper) {
            strokes.add(each.darkest);
        }
    }
    // Many cells hold only the fringe of a stroke.
    found.ink = strokes.percentile(33);
    return found;
}

inline std::optional<tones> estimate_tones(const plane<cell>& cells) {
    const std::optional<tones> clean = clean_tones(cells);
    return clean ? clean : scanned_tones(cells);
}

} // namespace pelpipe::detail::regions
