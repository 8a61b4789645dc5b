#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/core/result.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>

namespace pelpipe {

/// No side of a picture is longer, whatever the `limits`: positions then fit signed 32-bit
/// arithmetic with room for a run to overshoot.
inline constexpr std::size_t max_side = std::size_t{1} << 30;

/// The largest picture that a decoder will allocate for.
struct limits {
    std::size_t max_width = std::size_t{1} << 20;          ///< Pels in a row.
    std::uint64_t max_page_bytes = std::uint64_t{1} << 30; ///< Bytes in a decoded page.

    /// Only what the library and the address space can represent.
    [[nodiscard]] static constexpr limits none() noexcept {
        return {.max_width = max_side, .max_page_bytes = std::numeric_limits<std::uint64_t>::max()};
    }

    /// Whether a picture of this size, at `bits_per_pel` up to 64, is allowed.
    [[nodiscard]] constexpr status check(extent size, unsigned bits_per_pel) const noexcept {
        if (size.width > max_width || size.width > max_side) {
            return error{errc::limit_exceeded, "the row is wider than the limit (max_width)"};
        }
        constexpr std::uint64_t addressable = std::numeric_limits<std::ptrdiff_t>::max();
        const std::uint64_t allowed = max_page_bytes < addressable ? max_page_bytes : addressable;
        const std::uint64_t row_bytes = (std::uint64_t{size.width} * bits_per_pel + 7) / 8;
        if (size.height > max_side || (row_bytes != 0 && size.height > allowed / row_bytes)) {
            return error{errc::limit_exceeded,
                         "the page is larger than the limit (max_page_bytes)"};
        }
        return {};
    }
};

} // namespace pelpipe
