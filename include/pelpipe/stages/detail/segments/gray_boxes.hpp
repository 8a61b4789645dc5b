#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/detail/find_pel.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/box.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// One row of pels that says which rows of `within`, or which columns, hold a set pel.
inline bilevel_image projection(bilevel_view mask, box within, bool rows) {
    const extent size = within.size();
    bilevel_image used{{rows ? size.height : size.width, 1}};
    for (std::size_t y = 0; y < size.height; ++y) {
        const auto row = mask.row(within.top + y);
        if (rows) {
            used.set(y, 0, find_pel(row, within.left, within.right, true) != within.right);
            continue;
        }
        for (std::size_t x = 0; x < size.width; x += word_bits) {
            store_word(used.row(0), x / 8,
                       load_word(used.row(0), x / 8) | load_bits(row, within.left + x));
        }
    }
    return used;
}

/// Cuts a box at its empty rows or columns, and appends the parts.
inline void cut_box(bilevel_view mask, box whole, bool rows, std::vector<box>& parts) {
    // In pels. A narrow gap does not pay for a second box. The decoder finds the same boxes, so
    // the value is part of the format.
    constexpr std::size_t least_gap = 16;
    const bilevel_image used = projection(mask, whole, rows);
    const auto find = [&](std::size_t from, bool set) {
        return find_pel(used.row(0), from, used.width(), set);
    };
    for (std::size_t next = find(0, true); next < used.width();) {
        const std::size_t first = next;
        std::size_t end = first;
        while (next < used.width() && next - end < least_gap) {
            end = find(next, false);
            next = find(end, true);
        }
        parts.push_back(rows ? box{whole.left, whole.top + first, whole.right, whole.top + end}
                             : box{whole.left + first, whole.top, whole.left + end, whole.bottom});
    }
}

/// Boxes that do not overlap, and hold every set pel. This is the recursive X-Y cut, four levels
/// deep: across, down, across and down again.
inline std::vector<box> boxes_around(bilevel_view mask) {
    std::vector<box> boxes{{0, 0, mask.width(), mask.height()}};
    for (const bool rows : {true, false, true, false}) {
        std::vector<box> parts;
        for (const box& whole : boxes) {
            cut_box(mask, whole, rows, parts);
        }
        boxes.swap(parts);
    }
    return boxes;
}

} // namespace pelpipe::detail
