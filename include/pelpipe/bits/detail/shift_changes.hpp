#pragma once

#include <pelpipe/bits/column.hpp>

#include <array>
#include <cstdint>
#include <cstring>

namespace pelpipe::detail {

/// How to move four changing elements, and the least run that must end at each.
struct alignas(8) change_shift {
    static constexpr unsigned size = 4;

    std::array<std::int8_t, size> offsets{};
    std::array<std::int8_t, size> least_runs{};
};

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

/// The same. Every x86-64 has the vectors for it, so it needs no dispatch.
inline unsigned shift_changes(const column* from, const change_shift& shift, column* to) noexcept {
#if defined(__x86_64__) && (__GNUC__ >= 12 || defined(__clang__)) && !defined(PELPIPE_PORTABLE)
    using words2 [[gnu::vector_size(16)]] = std::uint64_t;
    using bytes16 [[gnu::vector_size(16)]] = std::int8_t;
    using pairs8 [[gnu::vector_size(16)]] = std::int16_t;
    using columns4 [[gnu::vector_size(16)]] = column;
    using floats4 [[gnu::vector_size(16)]] = float;
    std::uint64_t both = 0;
    columns4 places;
    columns4 before;
    std::memcpy(&both, &shift, sizeof both);
    std::memcpy(&places, from, sizeof places);
    std::memcpy(&before, from - 1, sizeof before);
    // Doubling each byte twice and shifting it down widens it with its sign.
    const auto bytes = bytes16(words2{both, 0});
    const auto pairs = pairs8(
        __builtin_shufflevector(bytes, bytes, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7));
    const auto offsets = columns4(__builtin_shufflevector(pairs, pairs, 0, 0, 1, 1, 2, 2, 3, 3));
    const auto least = columns4(__builtin_shufflevector(pairs, pairs, 4, 4, 5, 5, 6, 6, 7, 7));
    const columns4 moved = places + (offsets >> 24);
    std::memcpy(to, &moved, sizeof moved);
    return static_cast<unsigned>(__builtin_ia32_movmskps(floats4(places - before - (least >> 24))));
#else
    return shift_changes_portably(from, shift, to);
#endif
}

} // namespace pelpipe::detail
