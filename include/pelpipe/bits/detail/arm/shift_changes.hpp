#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/arm/vectors.hpp>
#include <pelpipe/bits/detail/change_shift.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>

#include <cstring>

#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

/// `shift_changes` in NEON, with one changing element in each lane.
inline unsigned shift_changes_with(neon_tag /*set*/, const column* from, const change_shift& shift,
                                   column* to) noexcept {
    using namespace arm;
    word shift_bytes = 0;
    std::memcpy(&shift_bytes, &shift, sizeof shift_bytes);
    constexpr std::uint8_t zero = 0xFF;
    constexpr bytes16 least_runs{4, zero, zero, zero, 5, zero, zero, zero,
                                 6, zero, zero, zero, 7, zero, zero, zero};
    const columns4 changes = load(from);
    const word surplus =
        top_of_difference(changes - load(from - 1), columns4(permute(shift_bytes, least_runs)));
    store(to, add_first(changes, widen(shift_bytes)));

    const word signs = surplus & 0x8000800080008000U;
    // The caller branches on this too, and so need not wait for the product.
    if (signs == 0) [[likely]] {
        return 0;
    }
    // The product gathers the signs in its top four bits.
    return static_cast<unsigned>((signs * 0x0000200040008001U) >> 60);
}

} // namespace pelpipe::detail

#endif
