#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/change_shift.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>

#include <cstdint>
#include <cstring>

// GCC has `__builtin_shufflevector` from version 12 on.
#if defined(__x86_64__) && (__GNUC__ >= 12 || defined(__clang__)) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail::x86 {

/// `shift_changes` in SSE2, with one changing element in each lane.
inline unsigned shift_changes(const column* from, const change_shift& shift, column* to) noexcept {
    using words2 [[gnu::vector_size(16)]] = std::uint64_t;
    using bytes16 [[gnu::vector_size(16)]] = std::int8_t;
    using pairs8 [[gnu::vector_size(16)]] = std::int16_t;
    using columns4 [[gnu::vector_size(16)]] = column;
    using floats4 [[gnu::vector_size(16)]] = float;
    std::uint64_t shift_bytes = 0;
    columns4 changes;
    columns4 previous;
    std::memcpy(&shift_bytes, &shift, sizeof shift_bytes);
    std::memcpy(&changes, from, sizeof changes);
    std::memcpy(&previous, from - 1, sizeof previous);

    // SSE2 cannot sign-extend a byte. So copy it to all four bytes of its lane, and shift it down.
    constexpr int top_byte = 24;
    const auto bytes = bytes16(words2{shift_bytes, 0});
    const auto pairs = pairs8(
        __builtin_shufflevector(bytes, bytes, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7));
    const auto offsets = columns4(__builtin_shufflevector(pairs, pairs, 0, 0, 1, 1, 2, 2, 3, 3));
    const auto least = columns4(__builtin_shufflevector(pairs, pairs, 4, 4, 5, 5, 6, 6, 7, 7));

    const columns4 moved = changes + (offsets >> top_byte);
    std::memcpy(to, &moved, sizeof moved);
    // MOVMSKPS gathers the sign bits.
    const columns4 surplus = changes - previous - (least >> top_byte);
    return static_cast<unsigned>(__builtin_ia32_movmskps(floats4(surplus)));
}

} // namespace pelpipe::detail::x86

namespace pelpipe::detail {

/// The same where one instruction sign-extends four bytes.
[[gnu::target("avx2")]] inline unsigned shift_changes_with(avx2_tag /*set*/, const column* from,
                                                           const change_shift& shift,
                                                           column* to) noexcept {
    using columns4 [[gnu::vector_size(16)]] = column;
    using floats4 [[gnu::vector_size(16)]] = float;
    columns4 changes;
    columns4 previous;
    columns4 offsets; // NOLINT(misc-const-correctness): asm writes it.
    columns4 least;   // NOLINT(misc-const-correctness)
    std::memcpy(&changes, from, sizeof changes);
    std::memcpy(&previous, from - 1, sizeof previous);
    asm("vpmovsxbd {%1, %0|%0, %1}" : "=x"(offsets) : "m"(shift.offsets));
    asm("vpmovsxbd {%1, %0|%0, %1}" : "=x"(least) : "m"(shift.least_runs));
    const columns4 moved = changes + offsets;
    std::memcpy(to, &moved, sizeof moved);
    return static_cast<unsigned>(__builtin_ia32_movmskps(floats4(changes - previous - least)));
}

} // namespace pelpipe::detail

#endif
