#pragma once

#include <pelpipe/core/plane_kinds.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

inline unsigned largest_symbol(gray_view symbols) noexcept {
    // A loop of fixed length becomes vector code.
    std::array<std::uint8_t, 16> lanes{};
    std::uint8_t largest = 0;
    for (std::size_t y = 0; y < symbols.height(); ++y) {
        std::span<const std::uint8_t> rest = symbols.row(y);
        for (; rest.size() >= lanes.size(); rest = rest.subspan(lanes.size())) {
            for (std::size_t i = 0; i < lanes.size(); ++i) {
                lanes[i] = lanes[i] < rest[i] ? rest[i] : lanes[i];
            }
        }
        for (const std::uint8_t symbol : rest) {
            largest = std::max(largest, symbol);
        }
    }
    for (const std::uint8_t lane : lanes) {
        largest = std::max(largest, lane);
    }
    return largest;
}

/// A symbol beyond the alphabet would make a stream that decodes wrongly, or not at all.
inline void assert_within_alphabet([[maybe_unused]] symbol_view plane) noexcept {
    assert((plane.alphabet > 255 || plane.symbols.size().empty() ||
            largest_symbol(plane.symbols) < plane.alphabet) &&
           "a stage handed its coder a symbol beyond the alphabet that it stated");
}

} // namespace pelpipe::detail
