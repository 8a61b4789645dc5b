#pragma once

#include <pelpipe/detail/glyphs/connected_components.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail::layers {

/// What is seen in crossing the outline of a mark, summed over all of it. The figures were chosen
/// by trial, on scans of books and magazines and on Kodak's photographs.
class outline {
public:
    /// `mark` is a connected component of `marks`.
    outline(ink::colour_view page, bilevel_view marks, std::span<const black_run> mark) noexcept
        : page_(page), marks_(marks) {
        for (const black_run run : mark) {
            area_ += run.right - run.left;
            cross(run.left, run.y, -1, 0);
            cross(run.right - 1, run.y, 1, 0);
            for (int x = run.left; x < run.right; ++x) {
                cross(x, run.y, 0, -1);
                cross(x, run.y, 0, 1);
            }
        }
    }

    /// Between the mark and what lies around it. 0 for one that fills the page.
    [[nodiscard]] std::uint32_t contrast() const noexcept {
        return length_ == 0 ? 0 : static_cast<std::uint32_t>(contrast_ / length_);
    }

    /// A stain, or what shows through from the back, fades slowly.
    [[nodiscard]] bool is_sharp() const noexcept {
        constexpr std::int64_t least_step = 6;
        constexpr std::int64_t widest_blur = 5; // In pels.
        return length_ != 0 && step_ >= least_step * length_ && widest_blur * step_ >= contrast_;
    }

    /// A thin line longer than a word, as in a table or a form.
    [[nodiscard]] bool is_a_rule() const noexcept {
        constexpr std::int64_t least_length = 400;
        constexpr std::int64_t widest = 6; // In pels. The outline runs along both sides.
        return length_ >= least_length && 2 * area_ <= widest * length_;
    }

    /// Strokes on an even ground, as a letter is, and hardly any detail of a photograph.
    [[nodiscard]] bool is_like_a_letter() const noexcept {
        constexpr std::int64_t least_length = 12;
        constexpr std::int64_t least_contrast = 20;
        constexpr std::int64_t grain = 5; // The deviation that any paper may have.
        constexpr std::int64_t contrast_per_deviation = 6;
        // The outline's length squared, over the area, is 16 for a square and 20 for a disc.
        constexpr std::int64_t least_slenderness = 26;
        if (length_ < least_length || contrast_ < least_contrast * length_ ||
            length_ < least_slenderness * area_ / length_ || 4 * surround_.count < length_) {
            return false;
        }
        const std::int64_t most = std::max(contrast_ / length_ / contrast_per_deviation, grain);
        return surround_.variance() <= most * most;
    }

private:
    struct moments {
        std::int64_t count = 0;
        std::int64_t sum = 0;
        std::int64_t squares = 0;

        void add(std::int64_t value) noexcept {
            ++count;
            sum += value;
            squares += value * value;
        }
        [[nodiscard]] std::int64_t variance() const noexcept {
            const std::int64_t mean = sum / count;
            return (squares - (mean * sum) - (mean * (sum % count))) / count;
        }
    };

    /// Adds to the sums, if a step from this pel of the mark leaves it.
    void cross(int x, int y, int dx, int dy) noexcept {
        constexpr int beyond_blur = 3;
        const auto pel = [&](int steps) {
            return ink::place{static_cast<std::size_t>(x + (steps * dx)),
                              static_cast<std::size_t>(y + (steps * dy))};
        };
        const auto is = [&](bool black, int steps) {
            const ink::place at = pel(steps);
            return at.x < marks_.width() && at.y < marks_.height() && marks_(at.x, at.y) == black;
        };
        const auto colour = [&](int steps) { return page_(pel(steps).x, pel(steps).y); };
        if (!is(false, 1)) {
            return;
        }
        // Each goes as far from the edge as it can without coming to another.
        int in = 0;
        while (in + 1 < beyond_blur && is(true, -in - 1) && is(true, -in - 2)) {
            ++in;
        }
        int out = 1;
        while (out < beyond_blur && is(false, out + 1) && is(false, out + 2)) {
            ++out;
        }
        ++length_;
        step_ += ink::difference(colour(0), colour(1));
        contrast_ += ink::difference(colour(-in), colour(out));
        if (out == beyond_blur) {
            surround_.add(ink::lightness(colour(out)));
        }
    }

    ink::colour_view page_;
    bilevel_view marks_;
    std::int64_t area_ = 0;
    std::int64_t length_ = 0;
    std::int64_t step_ = 0;     ///< From the last pel inside to the first outside.
    std::int64_t contrast_ = 0; ///< From a little way inside to a little way outside.
    moments surround_;          ///< Of the lightness out there, where it is clear of print.
};

} // namespace pelpipe::detail::layers
