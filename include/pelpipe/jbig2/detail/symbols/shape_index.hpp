#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/jbig2/detail/symbols/sketch.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <vector>

namespace pelpipe::detail::jb2 {

/// The `Size` cheapest of the things that it is offered, in order. Each has a `cost`.
template <std::copyable Item, std::size_t Size>
class shortlist {
public:
    [[nodiscard]] bool would_take(int cost) const noexcept {
        return size_ < Size || cost < items_.back().cost;
    }
    void offer(const Item& item) noexcept {
        if (would_take(item.cost)) {
            std::size_t at = size_ < Size ? size_++ : Size - 1;
            for (; at > 0 && items_[at - 1].cost > item.cost; --at) {
                items_[at] = items_[at - 1];
            }
            items_[at] = item;
        }
    }

    [[nodiscard]] std::span<const Item> items() const noexcept { return {items_.data(), size_}; }

private:
    std::array<Item, Size> items_{};
    std::size_t size_ = 0;
};

/// A symbol that a glyph could be refined from, and where the glyph's origin would lie on it.
struct match {
    std::size_t symbol = 0;
    int cost = 0;
    pel_offset shift{0, 0};

    friend bool operator==(const match&, const match&) = default;
};

using match_list = shortlist<match, 3>;

/// How many pels differ between two shapes of equally many strips, with `glyph` moved by at most
/// one each way. It is a rougher `glyph_distance`.
template <kernel_tag Tag>
[[gnu::always_inline]] inline int differing_pels(Tag /*set*/, laid_shape glyph,
                                                 const shape& symbol) noexcept {
    const glyph_bitmap& moved = glyph.pels->bitmap();
    const glyph_bitmap& fixed = symbol.bitmap();
    const auto [dx, dy] = glyph.shift;
    const frame both = glyph.box().joined(symbol.box());
    const int top = std::max({both.top, -fixed.rows_above, dy - moved.rows_above});
    const int bottom =
        std::min({both.bottom, fixed.rows - fixed.rows_above, moved.rows - moved.rows_above + dy});
    // With no instruction that counts bits, neighbouring fields of 1, 2, 4 and 8 bits are added,
    // and the last two steps wait till the end.
    constexpr bool counts_bits = std::derived_from<Tag, avx2_tag>;
    word sums = 0;
    for (int strip = 0; strip < fixed.strips; ++strip) {
        for (int y = top; y < bottom; ++y) {
            const word differences = fixed.words[fixed.index(strip, y)] ^
                                     std::rotr(moved.words[moved.index(strip, y - dy)], dx);
            if constexpr (counts_bits) {
                sums += static_cast<word>(std::popcount(differences));
            } else {
                word n = differences - ((differences >> 1) & 0x5555555555555555U);
                n = (n & 0x3333333333333333U) + ((n >> 2) & 0x3333333333333333U);
                n = (n + (n >> 4)) & 0x0F0F0F0F0F0F0F0FU;
                sums += (n + (n >> 8)) & 0x00FF00FF00FF00FFU;
            }
        }
    }
    if constexpr (!counts_bits) {
        sums = (sums & 0x0000FFFF0000FFFFU) + ((sums >> 16) & 0x0000FFFF0000FFFFU);
        sums = (sums + (sums >> 32)) & 0xFFFFFFFFU;
    }
    return static_cast<int>(sums);
}

/// Finds, among thousands of symbols, the few that are most like a glyph. It narrows them down by
/// size, then by their sketches, and then by their pels.
template <compiled = compiled::on_use>
class shape_index {
public:
    explicit shape_index(kernels set = best_kernels()) noexcept : set_(set) {}

    /// The symbols are numbered as they come. `pels` must outlive the index.
    void add(const shape& pels, const sketch& look) {
        const auto height = static_cast<std::size_t>(pels.box().height());
        by_height_.resize(std::max(by_height_.size(), height + 1));
        std::vector<entry>& entries = by_height_[height];
        const int width = pels.box().width();
        entries.insert(first_of_width(entries, width + 1), {look, width, symbols_.size()});
        symbols_.push_back(&pels);
    }

    /// The cost of each match is the number of pels that differ, which is less than `limit`.
    [[nodiscard]] match_list closest(const shape& pels, const sketch& look,
                                     int limit) const noexcept {
        return dispatch_to_avx2(set_, [&](auto set) { return closest(set, pels, look, limit); });
    }

private:
    using sketch_list = shortlist<match, 8>;

    struct entry {
        sketch look;
        int width;
        std::size_t symbol;
    };

    template <kernel_tag Tag>
    [[nodiscard, gnu::always_inline]] match_list
    closest(Tag set, const shape& pels, const sketch& look, int limit) const noexcept {
        constexpr std::size_t always_tried = 2; // Others, unless twice as far off as the best.
        const sketch_list nearest = nearest_sketches(pels, look);
        const std::span<const match> tried = nearest.items();
        match_list found;
        for (std::size_t i = 0;
             i < tried.size() && (i < always_tried || tried[i].cost <= 2 * tried[0].cost); ++i) {
            if (const match best = aligned(set, pels, tried[i].symbol, limit); best.cost < limit) {
                found.offer(best);
            }
        }
        return found;
    }

    static std::vector<entry>::const_iterator first_of_width(const std::vector<entry>& entries,
                                                             int width) noexcept {
        return std::partition_point(entries.begin(), entries.end(),
                                    [width](const entry& next) { return next.width < width; });
    }

    /// By how many pels the widths, or the heights, may differ.
    static int size_tolerance(frame box) noexcept {
        return 2 + ((box.width() + box.height()) / 48);
    }

    [[nodiscard, gnu::always_inline]] sketch_list
    nearest_sketches(const shape& pels, const sketch& look) const noexcept {
        constexpr std::ptrdiff_t most_tried = 1024; // Of one height. It keeps the time linear.
        const int width = pels.box().width();
        const int height = pels.box().height();
        const int tolerance = size_tolerance(pels.box());
        const int end = std::min(height + tolerance + 1, static_cast<int>(by_height_.size()));
        sketch_list found;
        const sketch wanted = look; // A copy can stay in registers.
        for (int at = std::max(height - tolerance, 0); at < end; ++at) {
            const std::vector<entry>& entries = by_height_[static_cast<std::size_t>(at)];
            auto next = first_of_width(entries, width - tolerance);
            const auto last = next + std::min(entries.end() - next, most_tried);
            for (; next != last && next->width <= width + tolerance; ++next) {
                found.offer({next->symbol, wanted.distance(next->look)});
            }
        }
        return found;
    }

    /// The best of the shifts that leave the centroids within 7/8 of a pel of each other.
    template <kernel_tag Tag>
    [[nodiscard, gnu::always_inline]] match aligned(Tag set, const shape& pels, std::size_t number,
                                                    int limit) const noexcept {
        const shape& symbol = *symbols_[number];
        const auto is_near = [](int shift, int from, int to) {
            return 8 * std::abs(from + (shift * shape::subpels) - to) <= 7 * shape::subpels;
        };
        match best{number, limit};
        for (int dy = -1; dy <= 1 && symbol.bitmap().strips == pels.bitmap().strips; ++dy) {
            for (int dx = -1; dx <= 1 && is_near(dy, pels.centroid().dy, symbol.centroid().dy);
                 ++dx) {
                if (is_near(dx, pels.centroid().dx, symbol.centroid().dx)) {
                    const int distance = differing_pels(set, {&pels, {dx, dy}}, symbol);
                    best = distance < best.cost ? match{number, distance, {dx, dy}} : best;
                }
            }
        }
        return best;
    }

    kernels set_;
    std::vector<const shape*> symbols_;
    std::vector<std::vector<entry>> by_height_; ///< Each in order of width.
};

} // namespace pelpipe::detail::jb2
