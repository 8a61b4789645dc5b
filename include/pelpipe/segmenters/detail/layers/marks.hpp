#pragma once

#include <pelpipe/detail/glyphs/connected_components.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

/// Judges each connected mark that a binarizer found, and keeps those that are print. The figures
/// were chosen by trial, on scans of books and magazines and on Kodak's photographs.
namespace pelpipe::detail::layers {

/// What is seen in crossing a mark's outline, summed over all of it.
struct outline {
    std::int64_t length = 0;
    std::int64_t step = 0;     ///< From the last pel inside to the first outside.
    std::int64_t contrast = 0; ///< From a little way inside to a little way outside.
    /// The lightness out there, where it is clear of print.
    std::int64_t surrounds = 0, surround_sum = 0, surround_squares = 0;

    /// A stain, or what shows through from the back, fades slowly.
    [[nodiscard]] bool is_sharp() const noexcept {
        constexpr std::int64_t least_step = 8;
        constexpr std::int64_t widest_blur = 5; // In pels.
        return step >= least_step * length && widest_blur * step >= contrast;
    }

    /// As a caption does, and hardly any detail of a photograph.
    [[nodiscard]] bool stands_out() const noexcept {
        constexpr std::int64_t least_contrast = 80;
        constexpr std::int64_t least_length = 24;
        constexpr std::int64_t contrast_per_deviation = 10;
        if (length < least_length || contrast < least_contrast * length || 2 * surrounds < length) {
            return false;
        }
        const std::int64_t variance =
            (surround_squares - (surround_sum / surrounds * surround_sum)) / surrounds;
        const std::int64_t most = contrast / length / contrast_per_deviation;
        return variance <= most * most;
    }
};

class mark_judge {
public:
    /// `pictures` has a pel for each patch.
    mark_judge(ink::colour_view page, bilevel_view marks, bilevel_view pictures) noexcept
        : page_(page), marks_(marks), pictures_(pictures) {}

    [[nodiscard]] bilevel_image print() const {
        bilevel_image kept{marks_.size()};
        component_finder{marks_}.each_component(
            std::numeric_limits<std::size_t>::max(),
            [&](std::span<const black_run> mark) { judge(mark, kept); });
        return kept;
    }

private:
    template <std::invocable<int, int> Visit>
    static void for_each_pel(std::span<const black_run> mark, Visit visit) {
        for (const black_run run : mark) {
            for (int x = run.left; x < run.right; ++x) {
                visit(x, run.y);
            }
        }
    }

    void judge(std::span<const black_run> mark, bilevel_image& kept) const {
        outline edge;
        std::uint64_t pels = 0;
        std::uint64_t in_pictures = 0;
        for_each_pel(mark, [&](int x, int y) {
            ++pels;
            in_pictures += in_picture(x, y) ? 1U : 0U;
            cross(x, y, -1, 0, edge);
            cross(x, y, 1, 0, edge);
            cross(x, y, 0, -1, edge);
            cross(x, y, 0, 1, edge);
        });
        if (!edge.is_sharp()) {
            return;
        }
        // A mark that runs into a picture, such as a frame or an arrow, is cut off there.
        const bool whole = in_pictures == 0 || (is_thin(pels, edge) && edge.stands_out());
        if (whole || 2 * in_pictures < pels) {
            for_each_pel(mark, [&](int x, int y) {
                kept.set(index(x), index(y), whole || !in_picture(x, y));
            });
        }
    }

    /// Too thin to hide anything.
    static bool is_thin(std::uint64_t pels, const outline& edge) noexcept {
        constexpr std::uint64_t widest_stroke = 24;
        return 2 * pels <= widest_stroke * static_cast<std::uint64_t>(edge.length);
    }

    /// Adds to the outline, if a step from this pel of a mark leaves it.
    void cross(int x, int y, int dx, int dy, outline& edge) const noexcept {
        constexpr int beyond_blur = 3;
        if (!on_page(x + dx, y + dy) || marked(x + dx, y + dy)) {
            return;
        }
        int in = 0;
        while (in + 1 < beyond_blur && marked(x - ((in + 1) * dx), y - ((in + 1) * dy)) &&
               marked(x - ((in + 2) * dx), y - ((in + 2) * dy))) {
            ++in;
        }
        int out = 1;
        while (out < beyond_blur && on_page(x + ((out + 1) * dx), y + ((out + 1) * dy)) &&
               !marked(x + ((out + 1) * dx), y + ((out + 1) * dy)) &&
               !marked(x + ((out + 2) * dx), y + ((out + 2) * dy))) {
            ++out;
        }
        const auto colour = [&](int steps) {
            return page_(index(x + (steps * dx)), index(y + (steps * dy)));
        };
        ++edge.length;
        edge.step += ink::difference(colour(0), colour(1));
        edge.contrast += ink::difference(colour(-in), colour(out));
        if (out == beyond_blur) {
            const std::int64_t tone = ink::lightness(colour(out));
            ++edge.surrounds;
            edge.surround_sum += tone;
            edge.surround_squares += tone * tone;
        }
    }

    static std::size_t index(int place) noexcept { return static_cast<std::size_t>(place); }

    [[nodiscard]] bool on_page(int x, int y) const noexcept {
        return index(x) < marks_.width() && index(y) < marks_.height();
    }
    [[nodiscard]] bool marked(int x, int y) const noexcept {
        return on_page(x, y) && marks_(index(x), index(y));
    }
    [[nodiscard]] bool in_picture(int x, int y) const noexcept {
        return pictures_(index(x) / ink::patch_side, index(y) / ink::patch_side);
    }

    ink::colour_view page_;
    bilevel_view marks_;
    bilevel_view pictures_;
};

} // namespace pelpipe::detail::layers
