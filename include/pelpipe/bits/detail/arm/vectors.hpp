#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/word.hpp>

#include <cstdint>
#include <cstring>

#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)

/// NEON's vector types, and the few instructions that their operators cannot express.
/// <arm_neon.h> has those too, but everyone who includes the fax codec would have to compile it.
/// A type is named for its lanes and their number.
namespace pelpipe::detail::arm {

// NOLINTBEGIN(misc-const-correctness): asm writes its outputs.

using bytes16 [[gnu::vector_size(16)]] = std::uint8_t;
using halves8 [[gnu::vector_size(16)]] = std::int16_t;
using columns4 [[gnu::vector_size(16)]] = column;
using words2 [[gnu::vector_size(16)]] = word;

inline bytes16 load(const std::uint8_t* from) noexcept {
    bytes16 lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

inline columns4 load(const column* from) noexcept {
    columns4 lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

inline void store(std::uint8_t* to, bytes16 v) noexcept { std::memcpy(to, &v, sizeof v); }
inline void store(column* to, columns4 v) noexcept { std::memcpy(to, &v, sizeof v); }

inline bytes16 all(std::uint8_t value) noexcept { return bytes16{} + value; }

/// The last lane of `before`, then all but the last of `v`.
inline bytes16 slide(bytes16 before, bytes16 v) noexcept {
    bytes16 slid;
    asm("ext %0.16b, %1.16b, %2.16b, #15" : "=w"(slid) : "w"(before), "w"(v));
    return slid;
}

inline words2 slide(words2 before, words2 v) noexcept {
    words2 slid;
    asm("ext %0.16b, %1.16b, %2.16b, #8" : "=w"(slid) : "w"(before), "w"(v));
    return slid;
}

/// The bits of `chosen` that `mask` selects, and otherwise those of `other`.
inline words2 select(words2 mask, words2 chosen, words2 other) noexcept {
    asm("bsl %0.16b, %1.16b, %2.16b" : "+w"(mask) : "w"(chosen), "w"(other));
    return mask;
}

/// The bytes of each word, the most significant first.
inline bytes16 bytes_of(words2 v) noexcept {
    bytes16 bytes;
    asm("rev64 %0.16b, %1.16b" : "=w"(bytes) : "w"(v));
    return bytes;
}

/// Each byte shifted right by one bit, with the low bit of that of `left` shifted in.
inline bytes16 shift_in(bytes16 left, bytes16 v) noexcept {
    v >>= 1;
    asm("sli %0.16b, %1.16b, #7" : "+w"(v) : "w"(left));
    return v;
}

/// The sums of neighbouring bytes: eight of `a`, then eight of `b`.
inline bytes16 add_pairs(bytes16 a, bytes16 b) noexcept {
    bytes16 sums;
    asm("addp %0.16b, %1.16b, %2.16b" : "=w"(sums) : "w"(a), "w"(b));
    return sums;
}

/// Eight signed bytes, the first lowest, each widened.
inline halves8 widen(word bytes) noexcept {
    halves8 wide;
    asm("sxtl %0.8h, %1.8b" : "=w"(wide) : "w"(bytes));
    return wide;
}

/// `v` plus the first four of `halves`.
inline columns4 add_first(columns4 v, halves8 halves) noexcept {
    columns4 sum;
    asm("saddw %0.4s, %1.4s, %2.4h" : "=w"(sum) : "w"(v), "w"(halves));
    return sum;
}

/// Byte i is byte `index[i]` of `bytes`, the first lowest. An index of 16 or more gives 0.
inline bytes16 permute(word bytes, bytes16 index) noexcept {
    bytes16 moved;
    asm("tbl %0.16b, {%1.16b}, %2.16b" : "=w"(moved) : "w"(bytes), "w"(index));
    return moved;
}

/// The top 16 bits of each lane of `a - b`, the first lowest.
inline word top_of_difference(columns4 a, columns4 b) noexcept {
    words2 tops;
    asm("subhn %0.4h, %1.4s, %2.4s" : "=w"(tops) : "w"(a), "w"(b));
    return tops[0];
}

// NOLINTEND(misc-const-correctness)

} // namespace pelpipe::detail::arm

#endif
