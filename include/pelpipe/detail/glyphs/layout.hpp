#pragma once

#include <pelpipe/core/extent.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// No side of a glyph's box is longer.
inline constexpr int max_glyph_side = 256;

/// The size of the box that the glyphs of one kind share.
struct glyph_kind {
    int width = 0;
    int height = 0;
};

/// The top left corner of a glyph's box, which may stick out of the page.
struct glyph_place {
    int x = 0;
    int y = 0;
    std::size_t kind = 0;
};

/// Whether a box with its corner at (x, y) has a pel on the page.
constexpr bool overlaps(std::int64_t x, std::int64_t y, glyph_kind box, extent page) noexcept {
    return x > -box.width && y > -box.height && std::cmp_less(x, page.width) &&
           std::cmp_less(y, page.height);
}

/// Says which boxes of a page look alike. It holds no pels. The places are in reading order, and
/// the kinds in the order in which they first appear there.
struct glyph_layout {
    std::vector<glyph_kind> kinds;
    std::vector<glyph_place> places;
};

/// What a page's boxes may cost in all, which keeps time and memory in step with its area.
class glyph_budget {
public:
    explicit glyph_budget(std::uint64_t page_area) noexcept
        : boxes_(std::min<std::uint64_t>(2 * page_area, 1U << 29)),
          kinds_(std::min<std::uint64_t>(page_area / 2, 1U << 25)) {}

    /// False if there is no room for another box of this kind.
    bool spend(glyph_kind kind, bool is_new) noexcept {
        constexpr std::uint64_t overhead = 64;
        const std::uint64_t cost = static_cast<std::uint64_t>(kind.width * kind.height) + overhead;
        if (cost > boxes_ || (is_new && cost > kinds_)) {
            return false;
        }
        boxes_ -= cost;
        kinds_ -= is_new ? cost : 0;
        return true;
    }

private:
    std::uint64_t boxes_;
    std::uint64_t kinds_;
};

} // namespace pelpipe::detail
