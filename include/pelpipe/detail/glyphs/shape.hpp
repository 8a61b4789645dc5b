#pragma once

#include <pelpipe/detail/glyphs/blobs.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The bounds of a blob, and its centre of gravity.
struct blob_outline {
    int left;
    int top;
    int right;
    int bottom;
    int x = 0;
    int y = 0;
    int ink = 0;

    /// For a blob of a few thousand runs at most.
    explicit blob_outline(std::span<const black_run> runs) noexcept
        : left(runs[0].left), top(runs[0].y), right(left), bottom(top) {
        for (const black_run run : runs) {
            left = std::min(left, run.left);
            right = std::max(right, run.right);
            bottom = std::max(bottom, run.y + 1);
        }
    }

    [[nodiscard]] int width() const noexcept { return right - left; }
    [[nodiscard]] int height() const noexcept { return bottom - top; }

    /// Finds `x`, `y` and `ink`, for a blob no larger than a glyph.
    void weigh(std::span<const black_run> runs) noexcept {
        int across = 0;
        int down = 0;
        for (const black_run run : runs) {
            const int length = run.right - run.left;
            ink += length;
            across += length * ((run.left - left) + (run.right - left));
            down += length * ((2 * (run.y - top)) + 1);
        }
        x = left + (across / (2 * ink));
        y = top + (down / (2 * ink));
    }
};

/// A blob's pels in columns one word wide, placed about its centre.
struct glyph_shape {
    /// The white rows above and below, which let shapes of other heights be laid over this.
    static constexpr int margin = 6;

    int columns;
    int rows;
    int above; ///< The rows above the centre.
    std::vector<word> words;

    glyph_shape(std::span<const black_run> runs, const blob_outline& outline)
        : columns((std::max(outline.x - outline.left, outline.right - outline.x) + 33) / 32),
          rows(outline.height() + (2 * margin)), above(outline.y - outline.top + margin),
          words(static_cast<std::size_t>(columns * rows)) {
        for (const black_run run : runs) {
            for (int x = run.left; x < run.right; ++x) {
                const int at = x - outline.x + (32 * columns);
                words[index(at / 64, run.y - outline.y)] |= word{1} << (63 - (at % 64));
            }
        }
    }

    /// Of the word `dy` rows below the centre.
    [[nodiscard]] std::size_t index(int column, int dy) const noexcept {
        const int at = (column * rows) + above + dy;
        return static_cast<std::size_t>(at);
    }
    [[nodiscard]] bool has_row(int dy) const noexcept { return dy >= -above && dy < rows - above; }

    /// The word at `index` with its pels moved `dx` to the right, by one at most.
    [[nodiscard]] word moved(int column, int dy, int dx) const noexcept {
        const word pels = words[index(column, dy)];
        return dx < 0 ? pels << 1 : pels >> dx;
    }

    /// The pels beside one of the other colour: a measure of what the shape costs to code.
    [[nodiscard]] int perimeter() const noexcept {
        int edges = 0;
        word before = 0;
        for (const word pels : words) {
            edges += std::popcount(pels ^ (pels >> 1)) + std::popcount(pels ^ before);
            before = pels;
        }
        return edges;
    }
};

/// How unlike `model` a shape with as many columns is, when moved by (dx, dy). Differences that
/// clump count for more than the scattered ones that a scanner makes. Gives up at `enough`.
inline int distance(const glyph_shape& model, const glyph_shape& shape, int dx, int dy,
                    int enough) noexcept {
    const int first = std::max(-model.above, dy - shape.above);
    const int last = std::min(model.rows - model.above, shape.rows - shape.above + dy);
    int total = 0;
    for (int column = 0; column < model.columns; ++column) {
        word before = 0;
        for (int y = first; y < last && total < enough; ++y) {
            const word differs =
                model.words[model.index(column, y)] ^ shape.moved(column, y - dy, dx);
            const word upright = differs & before;
            total += std::popcount(differs) + (2 * std::popcount(upright & (upright >> 1)));
            before = differs;
        }
    }
    return total;
}

} // namespace pelpipe::detail
