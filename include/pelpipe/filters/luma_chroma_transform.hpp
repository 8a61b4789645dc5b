#pragma once

#include <pelpipe/filters/detail/colour_rows.hpp>
#include <pelpipe/filters/subtract_green_transform.hpp>

#include <array>

namespace pelpipe {

/// The reversible transform of JPEG 2000, kept within the depth: the two differences of
/// `subtract_green_transform`, after a luma that is (R + 2G + B) / 4 wherever neither wraps round.
struct luma_chroma_transform {
    static constexpr std::array<int, 3> forward(std::array<int, 3> pel, int levels) noexcept {
        pel = detail::wrapped(subtract_green_transform::forward(pel, levels), levels);
        pel[0] += luma_less_green(pel, levels);
        return pel;
    }
    static constexpr std::array<int, 3> inverse(std::array<int, 3> pel, int levels) noexcept {
        pel[0] -= luma_less_green(pel, levels);
        return subtract_green_transform::inverse(pel, levels);
    }

private:
    /// From the differences as they are sent, which is all that the decoder has. A shift rounds a
    /// negative sum down too.
    static constexpr int luma_less_green(std::array<int, 3> pel, int levels) noexcept {
        return (pel[1] + pel[2] - (2 * (levels / 2))) >> 2;
    }
};

} // namespace pelpipe
