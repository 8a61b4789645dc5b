#pragma once

#include <pelpipe/detail/glyphs/layout.hpp>
#include <pelpipe/detail/glyphs/shape.hpp>
#include <pelpipe/detail/glyphs/sorted_index.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Sorts blobs into groups that look alike.
class glyph_sorter {
public:
    struct group {
        glyph_shape model; ///< Black where most members are.
        blob_outline first;
        std::vector<std::uint8_t> votes; ///< For each pel of `model`, once there are two members.
        int members = 1;
    };

    /// Puts a blob in the group that it is most like, or in a new one.
    void add(std::span<const black_run> runs, const blob_outline& outline) {
        glyph_shape shape{runs, outline};
        const match best = closest(shape, outline);
        if (best.group == most_groups) {
            return;
        }
        if (best.group == groups_.size()) {
            by_size_.add(size_key(outline.height(), outline.width()), groups_.size());
            groups_.push_back({std::move(shape), outline, {}});
        } else {
            join(groups_[best.group], shape, best);
        }
        centres_.push_back({outline.x - best.dx, outline.y - best.dy, best.group});
    }

    [[nodiscard]] const std::vector<group>& groups() const noexcept { return groups_; }
    /// Where each blob has the centre of its group's model.
    [[nodiscard]] const std::vector<glyph_place>& centres() const noexcept { return centres_; }

private:
    struct match {
        std::size_t group;
        int distance;
        int dx = 0;
        int dy = 0;
    };

    /// Only so many groups of each size are tried, which keeps the time linear.
    static constexpr std::size_t most_tried = 48;
    static constexpr std::size_t most_groups = 1U << 14;
    /// A model is settled by this many members.
    static constexpr int most_voters = 64;

    /// Orders sizes by height, then width, with room for the slack of a search.
    static constexpr int size_key(int height, int width) noexcept {
        return (2 * max_glyph_side * height) + width;
    }

    [[nodiscard]] match closest(const glyph_shape& shape, const blob_outline& outline) const {
        const int perimeter = shape.perimeter();
        match best{groups_.size(), perimeter * 9 / 20};
        const int slack = 2 + (outline.width() + outline.height()) / 64;
        for (int height = outline.height() - slack; height <= outline.height() + slack; ++height) {
            const std::size_t end = by_size_.find(size_key(height, outline.width() + slack + 1));
            for (std::size_t at = by_size_.find(size_key(height, outline.width() - slack));
                 at < end;) {
                const std::size_t next_size = by_size_.find(by_size_[at].key + 1);
                for (at = next_size - std::min(next_size - at, most_tried); at < next_size; ++at) {
                    consider(by_size_[at].number, shape, outline, perimeter, best);
                }
            }
        }
        return best;
    }

    void consider(std::size_t index, const glyph_shape& shape, const blob_outline& outline,
                  int perimeter, match& best) const noexcept {
        const group& other = groups_[index];
        if (other.model.columns != shape.columns || std::abs(other.model.above - shape.above) > 4 ||
            std::abs(other.first.ink - outline.ink) > perimeter * 2 / 3) {
            return;
        }
        const int hopeless = best.distance + (perimeter / 2);
        if (distance(other.model, shape, 0, 0, hopeless) >= hopeless) {
            return;
        }
        // A large group is cheaper to name, and predicts better.
        const int handicap =
            std::max(0, 5 - static_cast<int>(std::bit_width(static_cast<unsigned>(other.members))));
        for (const int dy : {0, -1, 1}) {
            for (const int dx : {0, -1, 1}) {
                const int found =
                    handicap + distance(other.model, shape, dx, dy, best.distance - handicap);
                best = found < best.distance ? match{index, found, dx, dy} : best;
            }
        }
    }

    static void join(group& to, const glyph_shape& shape, const match& how) {
        if (++to.members > most_voters) {
            return;
        }
        const auto vote = [&to](std::size_t index, word pels) {
            for (; pels != 0; pels &= pels - 1) {
                ++to.votes[(64 * index) + static_cast<std::size_t>(std::countr_zero(pels))];
            }
        };
        if (to.votes.empty()) {
            to.votes.resize(64 * to.model.words.size());
            for (std::size_t index = 0; index < to.model.words.size(); ++index) {
                vote(index, to.model.words[index]);
            }
        }
        for (int column = 0; column < shape.columns; ++column) {
            for (int y = -to.model.above; to.model.has_row(y); ++y) {
                const std::size_t index = to.model.index(column, y);
                const word pels =
                    shape.has_row(y - how.dy) ? shape.moved(column, y - how.dy, how.dx) : 0;
                vote(index, pels);
                word& model = to.model.words[index];
                for (word disputed = model ^ pels; disputed != 0; disputed &= disputed - 1) {
                    const int bit = std::countr_zero(disputed);
                    const int lead =
                        (2 * to.votes[(64 * index) + static_cast<std::size_t>(bit)]) - to.members;
                    if (((pels >> bit) & 1) != 0 ? lead > 0 : lead < 0) {
                        model ^= word{1} << bit;
                    }
                }
            }
        }
    }

    std::vector<group> groups_;
    std::vector<glyph_place> centres_;
    sorted_index by_size_;
};

} // namespace pelpipe::detail
