#pragma once

#include <pelpipe/detail/glyphs/connected_components.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/ink/window_sums.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

/// Maps of a page, with a pel or a count for each patch.
namespace pelpipe::detail::layers {

/// The patch in which a run starts.
constexpr ink::place patch_of(black_run run) noexcept {
    return {static_cast<std::size_t>(run.left) / ink::patch_side,
            static_cast<std::size_t>(run.y) / ink::patch_side};
}

/// Black where `test` holds.
template <std::predicate<ink::place> Test>
bilevel_image map_of(extent grid, Test test) {
    bilevel_image map{grid};
    ink::for_each_place(grid, [&](ink::place at) {
        if (test(at)) {
            map.set(at.x, at.y, true);
        }
    });
    return map;
}

/// The black pels that each patch of a two-level page has.
inline plane<std::uint32_t> black_counts(const bilevel_image& page) {
    static_assert(ink::patch_side == 4, "a row of a patch is half a byte");
    constexpr std::uint64_t bits_of_nibbles = 0x4332'3221'3221'2110;
    plane<std::uint32_t> counts{ink::grid_of(page.size(), ink::patch_side)};
    for (std::size_t y = 0; y < page.height(); ++y) {
        const std::span<const std::uint8_t> row = page.row(y);
        const std::span<std::uint32_t> sums = counts.row(y / ink::patch_side);
        for (std::size_t x = 0; x < sums.size(); ++x) {
            const unsigned nibble = x % 2 == 0 ? row[x / 2] / 16U : row[x / 2] % 16U;
            sums[x] += static_cast<std::uint32_t>((bits_of_nibbles >> (4 * nibble)) % 16);
        }
    }
    return counts;
}

} // namespace pelpipe::detail::layers
