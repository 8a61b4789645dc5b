#pragma once

#include <array>
#include <cstdint>

namespace pelpipe::detail {

/// What `shift_changes` does to four changing elements in a row. In the fax decoder they are the b1
/// of four vertical modes, and each offset is a mode's a1 - b1.
struct alignas(8) change_shift {
    static constexpr unsigned size = 4; ///< The columns in a 128-bit vector.

    std::array<std::int8_t, size> offsets{};
    /// The shortest run that may end at each element, before it is moved.
    std::array<std::int8_t, size> least_runs{};
};

} // namespace pelpipe::detail
