#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// What the earlier glyphs of a kind say of one pel of the page.
struct expected_pel {
    std::uint32_t cell = 0; ///< Tells apart the pels of all kinds' boxes; 0 outside any box.
    std::uint8_t shade = 0; ///< From 0 if none was black here to 255 if all were.
    std::uint8_t seen = 0;  ///< How many there were, up to `glyph_likeness::memory`.
};

/// Keeps the average of each kind's boxes so far, and paints it where the kind comes again.
class glyph_likeness {
public:
    static constexpr std::uint8_t memory = 31;
    /// The pels to either side of a row that may be read.
    static constexpr std::size_t margin = 2;

    glyph_likeness() = default;
    glyph_likeness(glyph_layout layout, std::size_t width)
        : layout_(std::move(layout)), width_(width) {
        heap_sort(layout_.places, [](const glyph_place& a, const glyph_place& b) {
            if (a.y != b.y) {
                return a.y < b.y;
            }
            return a.x != b.x ? a.x < b.x : a.kind < b.kind;
        });
        std::size_t cells = 0;
        for (const glyph_kind kind : layout_.kinds) {
            first_cells_.push_back(cells);
            cells += static_cast<std::size_t>(kind.width * kind.height);
        }
        averages_.resize(cells);
        rows_.fill(std::vector<expected_pel>(width + (2 * margin)));
    }

    /// Learns from row `y - 1` of the page, and paints row `y + 1`.
    void begin_row(bilevel_view page, int y) {
        for (; next_ < layout_.places.size() && layout_.places[next_].y <= y + 1; ++next_) {
            open_.push_back(layout_.places[next_]);
        }
        if (y > 0) {
            each_pel(y - 1, [&](std::size_t x, std::size_t cell) {
                averages_[cell].learn(page(x, static_cast<std::size_t>(y - 1)));
            });
        }
        std::erase_if(open_, [&](const glyph_place& place) {
            return place.y + layout_.kinds[place.kind].height <= y;
        });
        rows_[0].swap(rows_[1]);
        rows_[1].swap(rows_[2]);
        std::memset(static_cast<void*>(rows_.back().data()), 0,
                    rows_.back().size() * sizeof(expected_pel));
        each_pel(y + 1, [&](std::size_t x, std::size_t cell) {
            const average& known = averages_[cell];
            expected_pel& pel = rows_.back()[x + margin];
            // Where boxes overlap, the darker has its way.
            if (pel.seen == 0 || known.shade > pel.shade) {
                pel = {static_cast<std::uint32_t>(cell + 1), known.shade, known.seen};
            }
        });
    }

    /// Sets the bits of `marks` for the pels of row `y` that are in a box.
    void mark_boxes(int y, std::span<word> marks) const {
        each_pel(y, [marks](std::size_t x, std::size_t /*cell*/) {
            marks[x / word_bits] |= word{1} << (63 - (x % word_bits));
        });
    }

    /// The first pel of the row `dy` below the present one, from -1 to 1.
    [[nodiscard]] const expected_pel* row(int dy) const noexcept {
        const int index = dy + 1;
        return rows_[static_cast<std::size_t>(index)].data() + margin;
    }

private:
    struct average {
        std::uint8_t shade = 0;
        std::uint8_t seen = 0;

        void learn(bool black) noexcept {
            shade =
                static_cast<std::uint8_t>(((shade * seen) + (black ? 255 + seen : 0)) / (seen + 1));
            seen = static_cast<std::uint8_t>(std::min<int>(seen + 1, memory));
        }
    };

    /// Calls `use(x, cell)` for each pel of each box in row `y` of the page.
    template <std::invocable<std::size_t, std::size_t> Use>
    void each_pel(int y, Use use) const {
        for (const glyph_place& place : open_) {
            const glyph_kind kind = layout_.kinds[place.kind];
            if (y < place.y || y >= place.y + kind.height) {
                continue;
            }
            const std::size_t first =
                first_cells_[place.kind] + static_cast<std::size_t>((y - place.y) * kind.width);
            const int end = std::min(place.x + kind.width, static_cast<int>(width_));
            for (int x = std::max(place.x, 0); x < end; ++x) {
                use(static_cast<std::size_t>(x), first + static_cast<std::size_t>(x - place.x));
            }
        }
    }

    glyph_layout layout_;
    std::size_t width_ = 0;
    std::vector<std::size_t> first_cells_;
    std::vector<average> averages_;
    std::vector<glyph_place> open_; ///< The boxes that reach the rows in hand.
    std::size_t next_ = 0;
    std::array<std::vector<expected_pel>, 3> rows_;
};

} // namespace pelpipe::detail
