#pragma once

#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail::ink {

/// For each place, the sum of the values at most `reach` away across and down. The window slides,
/// gaining values on one side and losing them on the other, so its size costs nothing.
inline plane<std::uint64_t> window_sums(const plane<std::uint32_t>& values, std::size_t reach) {
    const auto [width, height] = values.size();
    reach = std::min(reach, std::max(width, height));
    plane<std::uint64_t> sums{values.size()};
    std::vector<std::uint64_t> columns(width);
    // The window's lower edge is at row `y`, and its right edge at column `x`.
    for (std::size_t y = 0; y < height + reach; ++y) {
        for (std::size_t x = 0; y < height && x < width; ++x) {
            columns[x] += values(x, y);
        }
        for (std::size_t x = 0; y > 2 * reach && x < width; ++x) {
            columns[x] -= values(x, y - (2 * reach) - 1);
        }
        if (y < reach) {
            continue;
        }
        std::uint64_t sum = 0;
        for (std::size_t x = 0; x < std::min(reach, width); ++x) {
            sum += columns[x];
        }
        for (std::size_t x = 0; x < width; ++x) {
            sum += x + reach < width ? columns[x + reach] : 0;
            sum -= x > reach ? columns[x - reach - 1] : 0;
            sums(x, y - reach) = sum;
        }
    }
    return sums;
}

} // namespace pelpipe::detail::ink
