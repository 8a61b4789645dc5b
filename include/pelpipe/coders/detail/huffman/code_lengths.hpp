#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The lengths of the best prefix code with no word longer than `limit`, by package-merge.
/// `weights` rise, and there are from 2 to 2^limit of them.
inline std::vector<std::uint8_t> limited_code_lengths(std::span<const std::uint64_t> weights,
                                                      unsigned limit) {
    const std::size_t symbols = weights.size();
    const std::size_t row = 2 * symbols; // Room for the items of one level.
    // Each level lists the symbols and the pairs of the level before it, lightest first.
    std::vector<std::uint8_t> is_symbol(limit * row);
    std::vector<std::uint64_t> before;
    std::vector<std::uint64_t> level;
    for (std::size_t depth = 0; depth < limit; ++depth) {
        level.clear();
        for (std::size_t symbol = 0, pair = 0; symbol < symbols || pair + 1 < before.size();) {
            const std::uint64_t package =
                pair + 1 < before.size() ? before[pair] + before[pair + 1] : ~std::uint64_t{0};
            if (symbol < symbols && weights[symbol] <= package) {
                is_symbol[(depth * row) + level.size()] = 1;
                level.push_back(weights[symbol++]);
            } else {
                level.push_back(package);
                pair += 2;
            }
        }
        level.swap(before);
    }
    // A symbol's length is the number of levels at which it is among the items taken.
    std::vector<std::uint8_t> lengths(symbols);
    std::size_t taken = row - 2;
    for (std::size_t depth = limit; depth-- > 0;) {
        const auto items = std::span{is_symbol}.subspan(depth * row, taken);
        const auto found = static_cast<std::size_t>(std::count(items.begin(), items.end(), 1));
        for (std::size_t symbol = 0; symbol < found; ++symbol) {
            ++lengths[symbol];
        }
        taken = 2 * (taken - found);
    }
    return lengths;
}

} // namespace pelpipe::detail
