#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/detail/glyphs/glyph_bitmap.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>
#include <pelpipe/detail/glyphs/sorted_index.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Glyphs that look alike, and their prototype: a bitmap that is black where most of them are.
struct glyph_class {
    glyph_bitmap prototype;
    component_geometry first_member;
    /// For each bit of the prototype, the members that are black there. Empty until there are two.
    std::vector<std::uint8_t> votes;
    int members = 1;

    /// Adds a glyph that fits the prototype when it is moved by (dx, dy).
    void add(const glyph_bitmap& glyph, int dx, int dy) {
        if (++members > max_voters) {
            return;
        }
        if (votes.empty()) {
            votes.resize(word_bits * prototype.words.size());
            for (std::size_t index = 0; index < prototype.words.size(); ++index) {
                count_votes(index, prototype.words[index]);
            }
        }
        for (int strip = 0; strip < glyph.strips; ++strip) {
            for (int y = -prototype.rows_above; prototype.has_row(y); ++y) {
                const std::size_t index = prototype.index(strip, y);
                const word pels = glyph.has_row(y - dy) ? glyph.shifted(strip, y - dy, dx) : 0;
                count_votes(index, pels);
                follow_majority(index, pels);
            }
        }
    }

private:
    /// Later members leave the prototype as it is, so a count of votes fits a byte.
    static constexpr int max_voters = 64;

    std::uint8_t& votes_for(std::size_t index, int bit) noexcept {
        return votes[(word_bits * index) + static_cast<std::size_t>(bit)];
    }

    void count_votes(std::size_t index, word pels) noexcept {
        for (; pels != 0; pels &= pels - 1) {
            ++votes_for(index, std::countr_zero(pels));
        }
    }

    /// The majority can have changed only where the newest member's `pels` disagree with it. A tie
    /// changes nothing.
    void follow_majority(std::size_t index, word pels) noexcept {
        word& majority = prototype.words[index];
        for (word disputed = majority ^ pels; disputed != 0; disputed &= disputed - 1) {
            const int bit = std::countr_zero(disputed);
            const int blacks_less_whites = (2 * votes_for(index, bit)) - members;
            const bool is_black = ((pels >> bit) & 1) != 0;
            if (is_black ? blacks_less_whites > 0 : blacks_less_whites < 0) {
                majority ^= word{1} << bit;
            }
        }
    }
};

/// Clusters glyphs in one pass. Each joins the class with the nearest prototype, among those of
/// about its size, or starts a new class if none is near enough.
template <compiled = compiled::on_use>
class glyph_classifier {
public:
    /// A glyph, by the place on the page where its prototype's centroid fits best.
    struct member {
        int centre_x;
        int centre_y;
        std::size_t class_id;
    };

    void add(std::span<const black_run> runs, const component_geometry& geometry) {
        glyph_bitmap glyph{runs, geometry};
        const match best = best_match(glyph, geometry);
        if (best.class_id < classes_.size()) {
            classes_[best.class_id].add(glyph, best.dx, best.dy);
        } else if (classes_.size() < max_classes) {
            by_size_.add(size_key(geometry.height(), geometry.width()), classes_.size());
            classes_.push_back({std::move(glyph), geometry, {}});
        } else {
            return;
        }
        members_.push_back(
            {geometry.centre_x - best.dx, geometry.centre_y - best.dy, best.class_id});
    }

    [[nodiscard]] const std::vector<glyph_class>& classes() const noexcept { return classes_; }
    [[nodiscard]] const std::vector<member>& members() const noexcept { return members_; }

private:
    struct match {
        std::size_t class_id;
        int distance;
        int dx = 0;
        int dy = 0;
    };

    // Limits that keep time and memory linear in the page's area.
    static constexpr std::size_t max_classes = 1U << 14;
    /// Of the classes that have one size, only the newest are tried.
    static constexpr std::size_t max_tried_per_size = 48;

    // The tolerances of a match, tuned in the trials that presets/archive.hpp describes.
    /// By how many pels the widths, or the heights, may differ.
    static constexpr int size_tolerance(int width, int height) noexcept {
        return 2 + ((width + height) / 64);
    }
    /// By how many rows the centroids may differ, measured from the top.
    static constexpr int centroid_tolerance = 4;
    /// By how much the numbers of black pels may differ.
    static constexpr int area_tolerance(int perimeter) noexcept { return perimeter * 2 / 3; }
    /// A match has a distance below this.
    static constexpr int distance_threshold(int perimeter) noexcept { return perimeter * 9 / 20; }
    /// The most that a shift by one pel is expected to take off a distance.
    static constexpr int gain_from_shifting(int perimeter) noexcept { return perimeter / 2; }
    /// Added to a distance, since a large class is cheaper to name and predicts better. It is 4 for
    /// one member, and falls by 1 with each doubling.
    static constexpr int small_class_penalty(int members) noexcept {
        return std::max(0, 5 - static_cast<int>(std::bit_width(static_cast<unsigned>(members))));
    }

    /// Orders sizes by height, then width. Heights are far enough apart that no tolerance added to
    /// a width reaches the next.
    static constexpr int size_key(int height, int width) noexcept {
        return (2 * max_glyph_side * height) + width;
    }

    /// If no class matches, the result has the number that a new class would get.
    [[nodiscard]] match best_match(const glyph_bitmap& glyph,
                                   const component_geometry& geometry) const {
        const int perimeter = glyph.perimeter();
        match best{classes_.size(), distance_threshold(perimeter)};
        const int width = geometry.width();
        const int tolerance = size_tolerance(width, geometry.height());
        for (int height = geometry.height() - tolerance; height <= geometry.height() + tolerance;
             ++height) {
            std::size_t at = by_size_.lower_bound(size_key(height, width - tolerance));
            const std::size_t end = by_size_.lower_bound(size_key(height, width + tolerance + 1));
            while (at < end) {
                const std::size_t next_size = by_size_.lower_bound(by_size_[at].key + 1);
                const std::size_t tried = std::min(next_size - at, max_tried_per_size);
                for (at = next_size - tried; at < next_size; ++at) {
                    try_class(by_size_[at].value, glyph, geometry.black_pels, perimeter, best);
                }
            }
        }
        return best;
    }

    /// Replaces `best` if this class is nearer at any of nine shifts. The cheap tests come first.
    void try_class(std::size_t class_id, const glyph_bitmap& glyph, int black_pels, int perimeter,
                   match& best) const noexcept {
        const glyph_class& candidate = classes_[class_id];
        const glyph_bitmap& prototype = candidate.prototype;
        if (prototype.strips != glyph.strips ||
            std::abs(prototype.rows_above - glyph.rows_above) > centroid_tolerance ||
            std::abs(candidate.first_member.black_pels - black_pels) > area_tolerance(perimeter)) {
            return;
        }
        const int too_far = best.distance + gain_from_shifting(perimeter);
        if (glyph_distance(prototype, glyph, 0, 0, too_far) >= too_far) {
            return;
        }
        const int penalty = small_class_penalty(candidate.members);
        for (const int dy : {0, -1, 1}) {
            for (const int dx : {0, -1, 1}) {
                const int distance =
                    penalty + glyph_distance(prototype, glyph, dx, dy, best.distance - penalty);
                best = distance < best.distance ? match{class_id, distance, dx, dy} : best;
            }
        }
    }

    std::vector<glyph_class> classes_;
    std::vector<member> members_;
    sorted_index by_size_; ///< From `size_key` to class.
};

} // namespace pelpipe::detail
