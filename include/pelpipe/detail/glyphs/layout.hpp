#pragma once

#include <pelpipe/core/extent.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

/// A glyph is a connected component of about a letter's size. A class is a set of glyphs that look
/// alike, such as every "e" of one font.
namespace pelpipe::detail {

/// No side of a glyph's box is longer. This is a limit of the stream.
inline constexpr int max_glyph_side = 256;

/// The size of the box that the glyphs of one class share.
struct glyph_box {
    int width = 0;
    int height = 0;
};

/// One glyph, by the top left corner of its box. The box may stick out of the page.
struct placed_glyph {
    int x = 0;
    int y = 0;
    std::size_t class_id = 0;
};

/// Says which boxes of a page look alike. It holds no pels.
struct glyph_layout {
    std::vector<glyph_box> class_boxes; ///< The classes are numbered as they first appear.
    std::vector<placed_glyph> glyphs;   ///< In reading order.
};

/// Whether a box with its corner at (x, y) has a pel on the page.
constexpr bool overlaps_page(std::int64_t x, std::int64_t y, glyph_box box, extent page) noexcept {
    return x > -box.width && y > -box.height && std::cmp_less(x, page.width) &&
           std::cmp_less(y, page.height);
}

/// Keeps a decoder's work in proportion to the page, whatever a stream claims. Every box takes
/// time, and together they may cover the page twice. The first box of a class also takes memory,
/// and those may cover half of it. These are limits of the stream.
class glyph_budget {
public:
    explicit glyph_budget(std::uint64_t page_area) noexcept
        : glyph_pels_(std::min(2 * page_area, max_glyph_pels)),
          class_pels_(std::min(page_area / 2, max_class_pels)) {}

    /// False if there is no room for another box of this size.
    bool spend(glyph_box box, bool is_new_class) noexcept {
        const std::uint64_t cost =
            static_cast<std::uint64_t>(box.width * box.height) + box_overhead;
        if (cost > glyph_pels_ || (is_new_class && cost > class_pels_)) {
            return false;
        }
        glyph_pels_ -= cost;
        class_pels_ -= is_new_class ? cost : 0;
        return true;
    }

private:
    static constexpr std::uint64_t max_glyph_pels = 1U << 29;
    static constexpr std::uint64_t max_class_pels = 1U << 25; ///< 64 MiB of averages.
    /// In pels. It bounds the number of boxes, however small they are.
    static constexpr std::uint64_t box_overhead = 64;

    std::uint64_t glyph_pels_;
    std::uint64_t class_pels_;
};

} // namespace pelpipe::detail
