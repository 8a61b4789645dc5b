#pragma once

#include <pelpipe/orderers/scan_order.hpp>

#include <concepts>
#include <cstddef>

namespace pelpipe {

/// Every second row runs from right to left, so that each pel follows a neighbour.
struct serpentine_scan {
    template <std::invocable<std::size_t> Visit>
    static void for_each_pel(extent size, Visit visit) {
        for (std::size_t y = 0; y < size.height; ++y) {
            for (std::size_t x = 0; x < size.width; ++x) {
                visit((y * size.width) + (y % 2 == 0 ? x : size.width - 1 - x));
            }
        }
    }
};

} // namespace pelpipe
