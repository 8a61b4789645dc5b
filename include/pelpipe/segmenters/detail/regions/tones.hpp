#pragma once

#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

/// Estimates the tones of a page's paper and ink. The page is first tried as a clean one, made by a
/// program, which has two exact tones. Failing that it is a scan, whose paper is a range of tones.
/// The thresholds were chosen by trial, unless they say otherwise.
namespace pelpipe::detail::regions {

struct tones {
    int ink = 0;
    int paper = 255;
    int darkest_paper = 255;  ///< With its shading and its noise.
    int lightest_paper = 255; ///< Likewise.
    int noise = 0;            ///< The mean deviation of the paper's pels.
    int tolerance = 0;        ///< What noise may add to a tone. 0 on a clean page.
    int shading = 0;          ///< How far the paper's tone wanders over the page.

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
/// The share of the cells that must show paper for it to count as found.
inline constexpr fraction least_paper{1, 16};

class tone_histogram {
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
    constexpr int darkest_clean_paper = 128;
    // A cell has a soft edge if it has other tones, yet this much of it is its lightest tone and
    // paper shows on every side. The inside of a picture does not pass for that.
    constexpr fraction soft_edge_background{1, 4};
    // Soft-edged cells may outnumber those with hard-edged print by one in this many of all cells.
    constexpr std::uint64_t cells_per_stray_soft_edge = 1000;

    tone_histogram papers;
    for (const cell& each : cells.pels()) {
        if (each.two_tones_at_most() && each.lightest >= darkest_clean_paper) {
            papers.add(each.lightest);
        }
    }
    const int paper = papers.commonest(255);
    tone_histogram inks;
    for (const cell& each : cells.pels()) {
        if (each.two_tones_at_most() && each.lightest == paper &&
            each.darkest + least_contrast <= paper) {
            inks.add(each.darkest);
        }
    }
    const int ink = inks.commonest(0);

    const auto shows_paper = [&](place at) { return cells(at.x, at.y).lightest == paper; };
    const auto ink_or_paper = [&](int tone) { return tone == ink || tone == paper; };
    std::uint64_t two_level_cells = 0;
    std::uint64_t soft_edged_cells = 0;
    for_each_place(cells.size(), [&](place at) {
        const cell& here = cells(at.x, at.y);
        if (here.two_tones_at_most() && ink_or_paper(here.darkest) && ink_or_paper(here.lightest)) {
            ++two_level_cells;
        } else if (at_least(here.at_lightest, soft_edge_background, here.pels) &&
                   all_around(cells.size(), at, shows_paper)) {
            ++soft_edged_cells;
        }
    });
    const std::uint64_t all_cells = cells.size().area();
    const std::uint64_t most_soft_edged = inks.total() + (all_cells / cells_per_stray_soft_edge);
    if (less_than(two_level_cells, least_paper, all_cells) || soft_edged_cells > most_soft_edged) {
        return std::nullopt;
    }
    return tones{.ink = ink, .paper = paper, .darkest_paper = paper, .lightest_paper = paper};
}

/// The paper of a scan: the largest light area over which the tone changes only slowly.
inline std::vector<place> find_paper_cells(const plane<cell>& cells) {
    constexpr int most_noise = 14; // The deviation within a cell.
    constexpr int most_step = 3;   // Between the means of neighbouring cells.
    int lightest = 0;
    for (const cell& each : cells.pels()) {
        lightest = std::max<int>(lightest, each.mean);
    }
    std::vector<place> largest;
    for_each_component(
        cells.size(),
        [&](place at) {
            const cell& here = cells(at.x, at.y);
            const bool light = 2 * here.mean > lightest;
            return here.deviation <= most_noise && light;
        },
        [&](place a, place b) {
            const int step = cells(a.x, a.y).mean - cells(b.x, b.y).mean;
            return step >= -most_step && step <= most_step;
        },
        [&](const std::vector<place>& component) {
            if (component.size() > largest.size()) {
                largest = component;
            }
        });
    return largest;
}

/// Nothing, if too little of the page looks like paper, or it is too thin to tell.
inline std::optional<tones> scanned_tones(const plane<cell>& cells) {
    // With fewer cells across or down, none has neighbours on all sides.
    constexpr std::size_t least_cells_a_side = 3;
    constexpr unsigned median = 50;
    // Three mean deviations take in 98% of Gaussian noise; the rest is for a JPEG's ringing.
    constexpr int noise_deviations = 3;
    constexpr int ringing = 6;
    // The paper's range leaves out this percentage of its cells at each end, and reaches no further
    // from the median than a fifth of that tone.
    constexpr unsigned outlier_percent = 2;
    constexpr int shading_divisor = 5;
    // Below the median, because many cells hold only the fringe of a stroke.
    constexpr unsigned ink_percentile = 33;

    tone_histogram means;
    tone_histogram deviations;
    for (const place at : find_paper_cells(cells)) {
        means.add(cells(at.x, at.y).mean);
        deviations.add(cells(at.x, at.y).deviation);
    }
    if (less_than(means.total(), least_paper, cells.size().area()) ||
        std::min(cells.width(), cells.height()) < least_cells_a_side) {
        return std::nullopt;
    }
    tones found;
    found.paper = means.percentile(median);
    found.noise = deviations.percentile(median);
    found.tolerance = ringing + (noise_deviations * found.noise);
    const int most_shading = found.paper / shading_divisor;
    const int darkest = std::max(means.percentile(outlier_percent), found.paper - most_shading);
    const int lightest =
        std::min(means.percentile(100 - outlier_percent), found.paper + most_shading);
    found.shading = lightest - darkest;
    found.darkest_paper = darkest - found.tolerance;
    found.lightest_paper = lightest + found.tolerance;

    tone_histogram strokes;
    for (const cell& each : cells.pels()) {
        if (found.is_paper(each.lightest) && each.darkest + least_contrast <= found.darkest_paper) {
            strokes.add(each.darkest);
        }
    }
    found.ink = strokes.percentile(ink_percentile);
    return found;
}

inline std::optional<tones> estimate_tones(const plane<cell>& cells) {
    const std::optional<tones> clean = clean_tones(cells);
    return clean ? clean : scanned_tones(cells);
}

} // namespace pelpipe::detail::regions
