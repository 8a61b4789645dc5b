#pragma once

#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/detail/context/periods.hpp>
#include <pelpipe/detail/glyphs/sorter.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <utility>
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
                           const std::vector<pel_offset>& periods) noexcept {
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
           (periods.empty() || !repeats(periods[0])) &&
           (periods.size() < 2 || !repeats(periods[1]));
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
                                 const std::vector<glyph_kind>& kinds) {
    heap_sort(places, [](const glyph_place& a, const glyph_place& b) {
        if (a.x != b.x) {
            return a.x < b.x;
        }
        return a.y != b.y ? a.y < b.y : a.kind < b.kind;
    });
    sorted_index lines;               // By their middle rows, smoothed along each.
    std::vector<int> rights;          // Of each line.
    std::vector<std::size_t> line_of; // Each place.
    for (const glyph_place& place : places) {
        const glyph_kind kind = kinds[place.kind];
        const int middle = place.y + (kind.height / 2);
        const int reach = std::max(16, kind.height * 3 / 5);
        const auto remoteness = [&](std::size_t at) {
            return (8 * std::abs(lines[at].key - middle)) +
                   (std::min(place.x - rights[lines[at].number], 200) / 2);
        };
        std::size_t best = lines.size();
        for (std::size_t at = lines.find(middle - reach);
             at < lines.size() && lines[at].key <= middle + reach; ++at) {
            best = best == lines.size() || remoteness(at) < remoteness(best) ? at : best;
        }
        if (best == lines.size()) {
            line_of.push_back(rights.size());
            lines.add(middle, rights.size());
            rights.push_back(0);
        } else {
            line_of.push_back(lines[best].number);
            lines.change_key(best, lines[best].key + ((middle - lines[best].key) / 3));
        }
        rights[line_of.back()] = place.x + kind.width;
    }
    // A counting sort: `slots` holds the size of each line, then where its next place goes.
    std::vector<std::size_t> slots(lines.size());
    for (const std::size_t line : line_of) {
        ++slots[line];
    }
    for (std::size_t at = 0, filled = 0; at < lines.size(); ++at) {
        filled += std::exchange(slots[lines[at].number], filled);
    }
    const std::vector<glyph_place> by_column = places;
    for (std::size_t i = 0; i < by_column.size(); ++i) {
        places[slots[line_of[i]]++] = by_column[i];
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
