#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/arm/vectors.hpp>
#include <pelpipe/bits/detail/change_shift.hpp>

#include <cstring>

#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail::arm {

/// `shift_changes` in NEON, with one changing element in each lane.
inline unsigned shift_changes(const column* from, const change_shift& shift, column* to) noexcept {
    word shift_bytes = 0;
    std::memcpy(&shift_bytes, &shift, sizeof shift_bytes);
    const halves8 offsets_and_least = widen(shift_bytes);
    const columns4 changes = load(from);
    const word too_short = narrow(changes < add_last(load(from - 1), offsets_and_least));
    store(to, add_first(changes, offsets_and_least));
    // Lane i keeps its bit i, and the product adds up the lanes in the top one.
    return static_cast<unsigned>(((too_short & 0x0008000400020001U) * 0x0001000100010001U) >> 48);
}

} // namespace pelpipe::detail::arm

#endif
