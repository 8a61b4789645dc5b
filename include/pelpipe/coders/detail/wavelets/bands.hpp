#pragma once

#include <pelpipe/coders/detail/wavelets/lifting.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace pelpipe::detail::wavelets {

/// The coefficients of one level and direction. They lie `gap` apart, from (`left`, `top`) on.
struct band {
    std::size_t left;
    std::size_t top;
    std::size_t gap;
    std::int32_t step; ///< The quantizer's.

    template <std::invocable<std::size_t, std::size_t> Visit>
    void for_each(extent size, Visit visit) const {
        for (std::size_t y = top; y < size.height; y += gap) {
            for (std::size_t x = left; x < size.width; x += gap) {
                visit(x, y);
            }
        }
    }

    /// How large the coded values near (x, y) are: four in this band, and the one at that place in
    /// the next coarser band.
    [[nodiscard]] std::size_t activity(const coefficients& coded, std::size_t x,
                                       std::size_t y) const noexcept {
        // A place before the first wraps round, and so is outside too.
        const auto size_at = [&](std::size_t across, std::size_t down) -> std::size_t {
            const bool inside = across < coded.width() && down < coded.height();
            return inside ? static_cast<std::size_t>(std::abs(coded(across, down))) : 0;
        };
        const std::size_t square = ~((2 * gap) - 1); // The corner of a coarser coefficient's pels.
        const bool has_parent = gap < (std::size_t{1} << levels);
        return (2 * (size_at(x - gap, y) + size_at(x, y - gap))) + size_at(x - gap, y - gap) +
               size_at(x + gap, y - gap) +
               (has_parent ? size_at((x & square) + (2 * left), (y & square) + (2 * top)) : 0);
    }
};

/// From the coarsest band to the finest. An error of one step costs the picture as much in each.
template <std::invocable<const band&> Visit>
void for_each_band(std::int32_t step, Visit visit) {
    // Lifting leaves a coarse value 1.1496 times too small in each direction, and a detail as much
    // too large. This is the step after `times` such pairs: 775 / 1024 is 1 / 1.1496 squared.
    const auto shrunk = [step](unsigned times) {
        std::int64_t scaled = std::int64_t{step} * 1024 / 775;
        for (unsigned i = 0; i < times; ++i) {
            scaled = scaled * 775 / 1024;
        }
        return static_cast<std::int32_t>(scaled);
    };
    visit(band{0, 0, std::size_t{1} << levels, shrunk(levels + 1)});
    for (unsigned level = levels; level-- != 0;) {
        const std::size_t half = std::size_t{1} << level;
        visit(band{half, 0, 2 * half, shrunk(level + 1)});
        visit(band{0, half, 2 * half, shrunk(level + 1)});
        visit(band{half, half, 2 * half, shrunk(level)});
    }
}

} // namespace pelpipe::detail::wavelets
