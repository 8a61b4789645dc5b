#pragma once

#include <pelpipe/coders/context/periods.hpp>
#include <pelpipe/coders/glyphs/sorter.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <map>
#include <span>
#include <tuple>
#include <vector>

/// The encoder's search for glyphs that repeat. A decoder does not depend on how it is done.
namespace pelpipe::detail {

/// Counts the bits of `pels(x, y)`, which gives 64 at a time, over a blob's box and a pel all
/// round.
template <std::invocable<int, int> Pels>
int count_around(const blob_outline& blob, Pels pels) noexcept {
    int count = 0;
    for (int y = blob.top - 1; y <= blob.bottom; ++y) {
        for (int x = blob.left - 1; x <= blob.right; x += 64) {
            count += std::popcount(pels(x, y) &
                                   leading_mask(static_cast<std::size_t>(blob.right + 1 - x)));
        }
    }
    return count;
}

/// A glyph has its box mostly to itself, unlike a clump of noise, and does not come again one
/// period away, unlike a halftone's dot.
inline bool could_be_glyph(bilevel_view page, const blob_outline& blob,
                           std::span<const pel_offset> periods) noexcept {
    const auto repeats = [&](pel_offset at) {
        return 2 * count_around(blob,
                                [&](int x, int y) {
                                    return pels_at(page, x, y) ^
                                           pels_at(page, x + at.dx, y + at.dy);
                                }) <
               blob.ink;
    };
    return 3 * count_around(blob, [&](int x, int y) { return pels_at(page, x, y); }) <
               5 * blob.ink &&
           std::ranges::none_of(periods.first(std::min<std::size_t>(periods.size(), 2)), repeats);
}

inline glyph_sorter sort_blobs(bilevel_view page) {
    constexpr std::size_t most_runs = 2048;
    constexpr int least_size = 18; // Smaller blobs cost less to code than to point out.
    const std::vector<pel_offset> periods = find_periods(page, busy_samples(page));
    glyph_sorter sorter;
    glyph_budget budget{2 * page.size().area()};
    blob_finder{page}.each_blob(most_runs, [&](std::span<const black_run> runs) {
        blob_outline outline{runs};
        if (outline.width() + outline.height() >= least_size &&
            std::max(outline.width(), outline.height()) <= max_glyph_side - 2) {
            outline.weigh(runs);
            if (budget.spend({outline.width(), outline.height()}, false) &&
                could_be_glyph(page, outline, periods)) {
                sorter.add(runs, outline);
            }
        }
    });
    return sorter;
}

/// Chains boxes into lines from left to right, and puts the lines from top to bottom.
inline void put_in_reading_order(std::vector<glyph_place>& places,
                                 std::span<const glyph_kind> kinds) {
    struct line {
        std::vector<glyph_place> places;
        int middle = 0; ///< In quarters of a row, smoothed along the line.
        int right = 0;
    };
    std::ranges::sort(places, {},
                      [](const glyph_place& at) { return std::tuple{at.x, at.y, at.kind}; });
    std::vector<line> lines;
    std::multimap<int, std::size_t> by_middle;
    for (const glyph_place& place : places) {
        const glyph_kind kind = kinds[place.kind];
        const int middle = place.y + (kind.height / 2);
        const int reach = std::max(16, kind.height * 3 / 5);
        auto best = by_middle.end();
        const auto remoteness = [&](auto at) {
            return 8 * std::abs(at->first - middle) +
                   std::min(place.x - lines[at->second].right, 200) / 2;
        };
        for (auto at = by_middle.lower_bound(middle - reach);
             at != by_middle.end() && at->first <= middle + reach; ++at) {
            best = best == by_middle.end() || remoteness(at) < remoteness(best) ? at : best;
        }
        std::size_t index = lines.size();
        int smoothed = middle;
        if (best == by_middle.end()) {
            lines.emplace_back();
        } else {
            index = best->second;
            smoothed = best->first + ((middle - best->first) / 3);
            by_middle.erase(best);
        }
        by_middle.emplace(smoothed, index);
        lines[index].places.push_back(place);
        lines[index].right = place.x + kind.width;
    }
    places.clear();
    for (const auto& [middle, index] : by_middle) {
        places.insert(places.end(), lines[index].places.begin(), lines[index].places.end());
    }
}

inline glyph_layout find_layout(bilevel_view page) {
    const glyph_sorter sorter = sort_blobs(page);
    std::vector<glyph_kind> boxes;
    for (const glyph_sorter::group& group : sorter.groups()) {
        boxes.push_back({group.first.width() + 2, group.first.height() + 2});
    }
    constexpr int least_saving = 30; // In pels of outline, to pay for a kind.
    std::vector<glyph_place> places;
    for (const glyph_place& centre : sorter.centres()) {
        const glyph_sorter::group& group = sorter.groups()[centre.kind];
        const blob_outline& first = group.first;
        const glyph_place corner{centre.x - (first.x - first.left) - 1,
                                 centre.y - (first.y - first.top) - 1, centre.kind};
        if (group.members > 1 &&
            (group.members - 1) * (first.width() + first.height()) >= least_saving &&
            overlaps(corner.x, corner.y, boxes[centre.kind], page.size())) {
            places.push_back(corner);
        }
    }
    put_in_reading_order(places, boxes);

    glyph_layout layout;
    glyph_budget budget{page.size().area()};
    std::vector<std::size_t> numbers(boxes.size(), boxes.size());
    for (const glyph_place& place : places) {
        const bool is_new = numbers[place.kind] == boxes.size();
        if (budget.spend(boxes[place.kind], is_new)) {
            if (is_new) {
                numbers[place.kind] = layout.kinds.size();
                layout.kinds.push_back(boxes[place.kind]);
            }
            layout.places.push_back({place.x, place.y, numbers[place.kind]});
        }
    }
    return layout;
}

} // namespace pelpipe::detail
