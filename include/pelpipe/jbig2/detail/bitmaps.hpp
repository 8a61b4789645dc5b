#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/detail/context/far_pels.hpp>
#include <pelpipe/jbig2/detail/page_guard.hpp>
#include <pelpipe/jbig2/region.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

/// Reads, cuts and combines bitmaps at places that a file states, which may be anywhere.
namespace pelpipe::detail::jb2 {

/// Symbols or patterns. A dictionary shares those that it exports from another.
using bitmap_list = std::vector<std::shared_ptr<const bilevel_image>>;

/// The bits that tell `count` things apart.
constexpr unsigned index_bits(std::uint64_t count) noexcept {
    return count == 0 ? 0 : 64U - static_cast<unsigned>(std::countl_zero(count - 1));
}

inline std::int64_t width_of(bilevel_view pels) noexcept {
    return static_cast<std::int64_t>(pels.width());
}
inline std::int64_t height_of(bilevel_view pels) noexcept {
    return static_cast<std::int64_t>(pels.height());
}

/// `pels_at` for places beyond the range of a 32-bit machine.
inline word pels_from(bilevel_view pels, std::int64_t x, std::int64_t y) noexcept {
    return std::in_range<std::int32_t>(x) && std::in_range<std::int32_t>(y)
               ? pels_at(pels, static_cast<std::int32_t>(x), static_cast<std::int32_t>(y))
               : 0;
}

/// All round the bitmap is white.
inline bool pel_at(bilevel_view pels, std::int64_t x, std::int64_t y) noexcept {
    return x >= 0 && y >= 0 && x < width_of(pels) && y < height_of(pels) &&
           pels(static_cast<std::size_t>(x), static_cast<std::size_t>(y));
}

/// Applies a combination operator (T.88 section 7.4.1.5) to 64 pels.
constexpr word combine(word page, word region, jbig2_operator how) noexcept {
    switch (how) {
    case jbig2_operator::bit_or:
        return page | region;
    case jbig2_operator::bit_and:
        return page & region;
    case jbig2_operator::bit_xor:
        return page ^ region;
    case jbig2_operator::bit_xnor:
        return ~(page ^ region);
    case jbig2_operator::replace:
        break;
    }
    return region;
}

/// Draws `from` with its top left pel at (x, y), clipped to `onto`. Returns the work that took.
inline std::uint64_t paste(bilevel_view from, mutable_bilevel_view onto, std::int64_t x,
                           std::int64_t y, jbig2_operator how) noexcept {
    const std::int64_t left = std::max<std::int64_t>(x, 0);
    const std::int64_t top = std::max<std::int64_t>(y, 0);
    const std::int64_t right = std::min(x + width_of(from), width_of(onto));
    const std::int64_t bottom = std::min(y + height_of(from), height_of(onto));
    if (left >= right || top >= bottom) {
        return 0;
    }
    const auto first = static_cast<std::size_t>(left);
    const auto clipped = static_cast<std::size_t>(left - x);
    const auto width = static_cast<std::size_t>(right - left);
    for (std::int64_t at = top; at < bottom; ++at) {
        const std::span<const std::uint8_t> source = from.row(static_cast<std::size_t>(at - y));
        const std::span<std::uint8_t> row = onto.row(static_cast<std::size_t>(at));
        overwrite_bits(row, first, width, [&](std::size_t done) {
            return combine(load_bits(row, first + done), load_bits(source, clipped + done), how);
        });
    }
    constexpr std::uint64_t word_work = 2;
    return word_work * words_for(width) * static_cast<std::uint64_t>(bottom - top);
}

/// A copy of the rectangle whose top left pel is (x, y).
inline bilevel_image cut_out(bilevel_view from, std::int64_t x, std::int64_t y, std::int64_t width,
                             std::int64_t height, page_guard& guard) {
    bilevel_image part = guard.bitmap(width, height);
    paste(from, part, -x, -y, jbig2_operator::replace);
    return part;
}

/// Adds a bitmap to a dictionary, and pays for its memory.
inline void keep_bitmap(bilevel_image pels, bitmap_list& list, page_guard& guard) {
    // The object, its counts of owners, its places in lists and the allocator's headers.
    constexpr std::uint64_t overhead = 128;
    if (guard.keep(overhead + pels.bytes().size()) && guard.spend(overhead)) {
        list.push_back(std::make_shared<const bilevel_image>(std::move(pels)));
    }
}

} // namespace pelpipe::detail::jb2
