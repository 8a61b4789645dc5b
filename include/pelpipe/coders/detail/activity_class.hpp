#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

inline constexpr std::size_t activity_class_count = 16;

/// The least activity of the last class: 192, the middle of the octave from 128.
inline constexpr std::size_t top_activity = std::size_t{3} << ((activity_class_count / 2) - 2);

inline constexpr std::array<std::uint8_t, top_activity + 1> activity_class_table = [] {
    std::array<std::uint8_t, top_activity + 1> classes{0, 1};
    for (unsigned activity = 2; activity < classes.size(); ++activity) {
        const auto octave = static_cast<unsigned>(std::bit_width(activity)) - 1;
        const unsigned upper_half = (activity >> (octave - 1)) & 1U;
        classes[activity] = static_cast<std::uint8_t>((2 * octave) + upper_half);
    }
    return classes;
}();

/// Activities 0 to 3 have a class each, and from there on there are two classes to an octave: 4, 6,
/// 8, 12 and so on.
constexpr unsigned activity_class(std::size_t activity) noexcept {
    return activity_class_table[std::min(activity, top_activity)];
}

} // namespace pelpipe::detail
