#pragma once

#include <pelpipe/detail/glyphs/connected_components.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The number of ones in each byte. Without the CPU's own instruction, `std::popcount` is a call,
/// and several counts are quicker to add up this way.
constexpr word ones_by_byte(word bits) noexcept {
    bits -= (bits >> 1) & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + ((bits >> 2) & 0x3333333333333333U);
    return (bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FU;
}

/// The sum must be below 256.
constexpr int sum_of_bytes(word bytes) noexcept {
    return static_cast<int>((bytes * 0x0101010101010101U) >> 56);
}

/// A component's pels, centred on its centroid so that two can be compared with XOR. They are held
/// in vertical strips one word wide, and most letters need only one.
///
///     +--strip 0--+--strip 1--+  -+
///     |        ###|##         |   | rows_above
///     |       ##  *  ##       |  -+    * is the centroid, where dy is 0
///     |        ###|##         |
///     +-----------+-----------+
struct glyph_bitmap {
    /// The white rows above and below, which let bitmaps of other heights be laid over this.
    static constexpr int margin_rows = 6;
    /// The least white to either side, which leaves room to shift.
    static constexpr int margin_columns = 2;
    static constexpr int strip_width = word_bits;

    int strips;
    int rows;
    int rows_above;
    std::vector<word> words; ///< Each strip in turn, from the top down.

    glyph_bitmap(std::span<const black_run> runs, const component_geometry& geometry)
        : strips(strips_for(geometry)), rows(geometry.height() + (2 * margin_rows)),
          rows_above(geometry.centre_y - geometry.top + margin_rows),
          words(static_cast<std::size_t>(strips * rows)) {
        const int left_edge = geometry.centre_x - (strips * (strip_width / 2));
        for (const black_run run : runs) {
            const int end = run.right - left_edge;
            for (int x = run.left - left_edge; x < end; x += strip_width - (x % strip_width)) {
                const word pels =
                    leading_mask(static_cast<std::size_t>(end - x)) >> (x % strip_width);
                words[index(x / strip_width, run.y - geometry.centre_y)] |= pels;
            }
        }
    }

    /// Of the word `dy` rows below the centroid.
    [[nodiscard]] std::size_t index(int strip, int dy) const noexcept {
        const int at = (strip * rows) + rows_above + dy;
        return static_cast<std::size_t>(at);
    }
    [[nodiscard]] bool has_row(int dy) const noexcept {
        return dy >= -rows_above && dy < rows - rows_above;
    }

    /// That word with its pels moved `dx` to the right, from -1 to 1. No pel crosses to the next
    /// strip, which makes a match a little less exact.
    [[nodiscard]] word shifted(int strip, int dy, int dx) const noexcept {
        const word pels = words[index(strip, dy)];
        return dx < 0 ? pels << 1 : pels >> dx;
    }

    /// About how many edges lie between black and white pels. A scanner's noise is along them, so
    /// the tolerances of a match are fractions of this.
    [[nodiscard]] int perimeter() const noexcept {
        int edges = 0;
        word above = 0;
        for (const word pels : words) {
            edges += sum_of_bytes(ones_by_byte(pels ^ (pels >> 1)) + ones_by_byte(pels ^ above));
            above = pels;
        }
        return edges;
    }

private:
    /// Each strip adds half of its width to either side of the centroid.
    static int strips_for(const component_geometry& geometry) noexcept {
        constexpr int half = strip_width / 2;
        const int longer_side =
            std::max(geometry.centre_x - geometry.left, geometry.right - geometry.centre_x);
        return (longer_side + margin_columns + half - 1) / half;
    }
};

/// A weighted Hamming distance between bitmaps with equally many strips, once `glyph` is moved by
/// (dx, dy). A scanner's differences are scattered and those between letters form clumps, so each
/// 2 by 2 block of differences counts extra. It stops counting at `limit`.
inline int glyph_distance(const glyph_bitmap& prototype, const glyph_bitmap& glyph, int dx, int dy,
                          int limit) noexcept {
    constexpr word block_weight = 2; // Tuned in the trials that presets/archive.hpp describes.
    const int first = std::max(-prototype.rows_above, dy - glyph.rows_above);
    const int end =
        std::min(prototype.rows - prototype.rows_above, glyph.rows - glyph.rows_above + dy);
    int total = 0;
    for (int strip = 0; strip < prototype.strips; ++strip) {
        word differences_above = 0;
        for (int y = first; y < end && total < limit; ++y) {
            const word differences =
                prototype.words[prototype.index(strip, y)] ^ glyph.shifted(strip, y - dy, dx);
            const word vertical_pairs = differences & differences_above;
            const word blocks = vertical_pairs & (vertical_pairs >> 1);
            total += differences == 0 ? 0
                                      : sum_of_bytes(ones_by_byte(differences) +
                                                     (block_weight * ones_by_byte(blocks)));
            differences_above = differences;
        }
    }
    return total;
}

} // namespace pelpipe::detail
