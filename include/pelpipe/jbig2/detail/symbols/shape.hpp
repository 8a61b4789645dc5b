#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/detail/glyphs/glyph_bitmap.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail::jb2 {

/// A rectangle about some origin. It excludes `right` and `bottom`.
struct frame {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;

    [[nodiscard]] int width() const noexcept { return right - left; }
    [[nodiscard]] int height() const noexcept { return bottom - top; }
    [[nodiscard]] int area() const noexcept { return width() * height(); }
    [[nodiscard]] frame moved(int dx, int dy) const noexcept {
        return {left + dx, top + dy, right + dx, bottom + dy};
    }
    [[nodiscard]] frame grown(int border) const noexcept {
        return {left - border, top - border, right + border, bottom + border};
    }
    [[nodiscard]] frame joined(frame other) const noexcept {
        return {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
                std::max(bottom, other.bottom)};
    }

    friend bool operator==(const frame&, const frame&) = default;
};

/// Calls `use(x, y)` for each bit that is set in `bits(x, y)`, which gives 64 at a time and has
/// none set to the right of `area`.
template <std::invocable<int, int> Bits, std::invocable<int, int> Use>
void each_set_bit(frame area, Bits bits, Use use) {
    for (int y = area.top; y < area.bottom; ++y) {
        for (int x = area.left; x < area.right; x += int{word_bits}) {
            for (word rest = bits(x, y); rest != 0; rest &= rest - 1) {
                use(x + int{word_bits} - 1 - std::countr_zero(rest), y);
            }
        }
    }
}

/// The pels of a glyph or of a symbol. Its origin is the pel that holds its centroid.
class shape {
public:
    /// The parts of a pel in which the centroid is known.
    static constexpr int subpels = 16;

    /// `geometry` has its centroid found.
    shape(std::span<const black_run> runs, const component_geometry& geometry)
        : bitmap_(runs, geometry),
          box_(frame{geometry.left, geometry.top, geometry.right, geometry.bottom}.moved(
              -geometry.centre_x, -geometry.centre_y)),
          black_pels_(geometry.black_pels), perimeter_(bitmap_.perimeter()) {
        for (const black_run run : runs) {
            const int half_length = (run.right - run.left) * (subpels / 2);
            centroid_.dx += half_length * (run.left + run.right - (2 * geometry.centre_x));
            centroid_.dy += half_length * ((2 * (run.y - geometry.centre_y)) + 1);
        }
        centroid_ = {centroid_.dx / black_pels_, centroid_.dy / black_pels_};
    }

    [[nodiscard]] const glyph_bitmap& bitmap() const noexcept { return bitmap_; }
    /// Just holds the black pels.
    [[nodiscard]] frame box() const noexcept { return box_; }
    [[nodiscard]] int black_pels() const noexcept { return black_pels_; }
    [[nodiscard]] int perimeter() const noexcept { return perimeter_; }
    /// In subpels, from the top left corner of the origin.
    [[nodiscard]] pel_offset centroid() const noexcept { return centroid_; }

    /// The 64 pels from (x, y) on. All round the shape is white.
    [[nodiscard]] word pels_at(int x, int y) const noexcept {
        if (!bitmap_.has_row(y)) {
            return 0;
        }
        constexpr int half = glyph_bitmap::strip_width / 2;
        if (bitmap_.strips == 1 && x >= -half && x < half) [[likely]] {
            return bitmap_.words[bitmap_.index(0, y)] << (x + half);
        }
        constexpr int strip_bits = std::countr_zero(word_bits);
        constexpr int last = glyph_bitmap::strip_width - 1;
        const int from_edge = x + (bitmap_.strips * half);
        const int strip = from_edge >> strip_bits;
        const int skipped = from_edge & last;
        // Two shifts, since one of 64 would be undefined.
        return (strip_row(strip, y) << skipped) |
               ((strip_row(strip + 1, y) >> 1) >> (last - skipped));
    }

    /// Calls `use(x, y)` for each black pel.
    template <std::invocable<int, int> Use>
    void each_black_pel(Use use) const {
        each_set_bit(box_, [this](int x, int y) { return pels_at(x, y); }, use);
    }

    /// Calls `use(run)` for black runs that together cover the shape.
    template <std::invocable<black_run> Use>
    void each_run(Use use) const {
        for (int y = box_.top; y < box_.bottom; ++y) {
            for (int x = box_.left; x < box_.right; x += int{word_bits}) {
                const int end = x + int{word_bits};
                for (word rest = pels_at(x, y); rest != 0; rest &= rest - 1) {
                    const int right = end - std::countr_zero(rest);
                    rest += rest & (0 - rest); // The carry clears the run, and marks its left end.
                    use(black_run{y, end - std::countr_zero(rest), right});
                }
            }
        }
    }

    /// Inverts the pels of `picture` under the black ones, with the origin at (x, y).
    void toggle_in(mutable_bilevel_view picture, int x, int y) const noexcept {
        const int left = x + box_.left;
        const auto first = static_cast<std::size_t>(left);
        for (int dy = box_.top; dy < box_.bottom; ++dy) {
            const int at = y + dy;
            const std::span<std::uint8_t> row = picture.row(static_cast<std::size_t>(at));
            overwrite_bits(row, first, static_cast<std::size_t>(box_.width()),
                           [&](std::size_t done) {
                               return load_bits(row, first + done) ^
                                      pels_at(box_.left + static_cast<int>(done), dy);
                           });
        }
    }

    friend bool operator==(const shape& a, const shape& b) noexcept {
        return a.black_pels_ == b.black_pels_ && a.box_ == b.box_ &&
               a.bitmap_.words == b.bitmap_.words;
    }

private:
    [[nodiscard]] word strip_row(int strip, int y) const noexcept {
        return strip >= 0 && strip < bitmap_.strips ? bitmap_.words[bitmap_.index(strip, y)] : 0;
    }

    glyph_bitmap bitmap_;
    frame box_;
    int black_pels_;
    int perimeter_;
    pel_offset centroid_{0, 0};
};

/// The shape of some runs, of which the first is in the top row, and the place of its origin.
struct placed_shape {
    shape pels;
    pel_offset origin;
};

inline placed_shape shape_of(const std::vector<black_run>& listed) {
    const std::span<const black_run> runs{listed.data(), listed.size()};
    component_geometry geometry{runs};
    geometry.find_centroid(runs);
    return {{runs, geometry}, {geometry.centre_x, geometry.centre_y}};
}

/// A shape that is laid over a symbol: its origin is at `shift` from the symbol's.
struct laid_shape {
    const shape* pels = nullptr;
    pel_offset shift{0, 0};

    [[nodiscard]] frame box() const noexcept { return pels->box().moved(shift.dx, shift.dy); }
    [[nodiscard]] word pels_at(int x, int y) const noexcept {
        return pels->pels_at(x - shift.dx, y - shift.dy);
    }
    /// The same over a symbol whose origin is at `origin` from this one's.
    [[nodiscard]] laid_shape from(pel_offset origin) const noexcept {
        return {pels, {shift.dx - origin.dx, shift.dy - origin.dy}};
    }
};

/// Whether a glyph is the symbol to the pel, and so needs no refinement.
inline bool is_exact(laid_shape glyph, const shape& symbol) noexcept {
    return glyph.shift == pel_offset{0, 0} && *glyph.pels == symbol;
}

} // namespace pelpipe::detail::jb2
