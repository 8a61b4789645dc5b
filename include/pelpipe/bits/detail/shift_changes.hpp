#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/arm/shift_changes.hpp>
#include <pelpipe/bits/detail/change_shift.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/detail/x86/shift_changes.hpp>

#include <array>
#include <cstring>

namespace pelpipe::detail {

/// Writes four elements of `from` to `to`, each moved by its offset. Returns a bit for each whose
/// run, from the element before it, is shorter than the least.
inline unsigned shift_changes_portably(const column* from, const change_shift& shift,
                                       column* to) noexcept {
    const column* const before = from - 1;
    const auto too_short = [&](unsigned i) {
        return (from[i] - before[i] < shift.least_runs[i] ? 1U : 0U) << i;
    };
    const unsigned short_runs = too_short(0) | too_short(1) | too_short(2) | too_short(3);
    const std::array moved{from[0] + shift.offsets[0], from[1] + shift.offsets[1],
                           from[2] + shift.offsets[2], from[3] + shift.offsets[3]};
    std::memcpy(to, moved.data(), sizeof moved);
    return short_runs;
}

/// The same, on x86-64 in SSE2, which every such CPU has, so that it needs no dispatch.
inline unsigned shift_changes(const column* from, const change_shift& shift, column* to) noexcept {
#if defined(__x86_64__) && (__GNUC__ >= 12 || defined(__clang__)) && !defined(PELPIPE_PORTABLE)
    return x86::shift_changes(from, shift, to);
#else
    return shift_changes_portably(from, shift, to);
#endif
}

/// For a caller that has dispatched anyway. AVX2 and NEON have overloads.
inline unsigned shift_changes_with(portable_tag /*set*/, const column* from,
                                   const change_shift& shift, column* to) noexcept {
    return shift_changes(from, shift, to);
}

} // namespace pelpipe::detail
