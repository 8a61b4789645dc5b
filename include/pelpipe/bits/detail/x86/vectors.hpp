#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/word.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// Vector types, and the few instructions that their operators cannot express. <immintrin.h> has
/// those too, but takes longer to compile than the whole fax codec. A type is named for its lanes
/// and their number. A mask has bit i for lane i. Each `asm` is written {AT&T|Intel}.
namespace pelpipe::detail::x86 {

// NOLINTBEGIN(misc-const-correctness): asm writes its outputs.

using bytes32 [[gnu::vector_size(32)]] = std::uint8_t;
using words4 [[gnu::vector_size(32)]] = word;
using columns8 [[gnu::vector_size(32)]] = column;
using bytes64 [[gnu::vector_size(64)]] = std::uint8_t;
using words8 [[gnu::vector_size(64)]] = word;
using columns16 [[gnu::vector_size(64)]] = column;

/// The lanes of a `columns16` and of a `bytes64`.
inline constexpr int column_lanes = 16;
inline constexpr std::size_t byte_lanes = 64;

/// The top bit of each byte.
[[gnu::target("avx2")]] inline std::uint32_t top_bits(bytes32 v) noexcept {
    std::uint32_t bits = 0;
    asm("vpmovmskb {%1, %0|%0, %1}" : "=r"(bits) : "x"(v));
    return bits;
}

/// Byte i is byte `index[i]` of the same half of `v`.
[[gnu::target("avx2")]] inline bytes32 shuffle_halves(bytes32 v, bytes32 index) noexcept {
    asm("vpshufb {%1, %0, %0|%0, %0, %1}" : "+x"(v) : "x"(index));
    return v;
}

/// Reverses the bytes of each word, so that their `top_bits` are in the order of a packed row.
[[gnu::target("avx2")]] inline bytes32 reverse_each_eight(bytes32 v) noexcept {
    return shuffle_halves(v, bytes32{7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8,
                                     7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8});
}

/// The bytes that `mask` selects; the others are zero and are not touched in memory.
[[gnu::target("avx512bw")]] inline bytes64 load_masked(const std::uint8_t* from,
                                                       word mask) noexcept {
    bytes64 v;
    asm("vmovdqu8 {(%1), %0%{%2%}%{z%}|%0%{%2%}%{z%}, [%1]}"
        : "=v"(v)
        : "r"(from), "Yk"(mask)
        : "memory");
    return v;
}

/// The columns that `mask` selects; the others are those of `other` and are not touched in memory.
[[gnu::target("avx512bw")]] inline columns16 load_masked(const column* from, unsigned mask,
                                                         columns16 other) noexcept {
    asm("vmovdqu32 {(%1), %0%{%2%}|%0%{%2%}, [%1]}"
        : "+v"(other)
        : "r"(from), "Yk"(static_cast<std::uint16_t>(mask))
        : "memory");
    return other;
}

/// Stores only the bytes that `mask` selects.
// NOLINTNEXTLINE(readability-non-const-parameter): asm writes through it.
[[gnu::target("avx512bw")]] inline void store_masked(std::uint8_t* to, word mask,
                                                     bytes64 v) noexcept {
    asm volatile("vmovdqu8 {%2, (%0)%{%1%}|[%0]%{%1%}, %2}"
                 :
                 : "r"(to), "Yk"(mask), "v"(v)
                 : "memory");
}

/// A bit for each byte that is not zero.
[[gnu::target("avx512bw")]] inline word nonzero(bytes64 v) noexcept {
    word mask = 0;
    asm("vptestmb {%1, %1, %0|%0, %1, %1}" : "=k"(mask) : "v"(v));
    return mask;
}

/// The bytes that `mask` selects, moved together, then zeros.
[[gnu::target("avx512bw,avx512vbmi2")]] inline bytes64 compress(bytes64 v, word mask) noexcept {
    bytes64 packed{};
    asm("vpcompressb {%1, %0%{%2%}|%0%{%2%}, %1}" : "+v"(packed) : "v"(v), "Yk"(mask));
    return packed;
}

/// The lanes that `mask` selects, moved together, then others.
[[gnu::target("avx512bw")]] inline columns16 compress(columns16 v, unsigned mask) noexcept {
    asm("vpcompressd {%0, %0%{%1%}|%0%{%1%}, %0}"
        : "+v"(v)
        : "Yk"(static_cast<std::uint16_t>(mask)));
    return v;
}

/// Each lane shifted left. A count that is negative or past the lane's width gives 0.
[[gnu::target("avx512bw")]] inline columns16 shift_left(columns16 v, columns16 counts) noexcept {
    asm("vpsllvd {%1, %0, %0|%0, %0, %1}" : "+v"(v) : "v"(counts));
    return v;
}

[[gnu::target("avx512bw")]] inline words8 shift_left(words8 v, words8 counts) noexcept {
    asm("vpsllvq {%1, %0, %0|%0, %0, %1}" : "+v"(v) : "v"(counts));
    return v;
}

/// The last `Count` lanes of `before`, then the first of `v`.
template <unsigned Count>
    requires(Count > 0 && Count < 16)
[[gnu::target("avx512bw")]] columns16 slide(columns16 before, columns16 v) noexcept {
    columns16 slid;
    asm("valignd {%3, %1, %2, %0|%0, %2, %1, %3}"
        : "=v"(slid)
        : "v"(before), "v"(v), "n"(16 - Count));
    return slid;
}

[[gnu::target("avx512bw,avx512vpopcntdq")]] inline columns16 count_ones(columns16 v) noexcept {
    asm("vpopcntd {%0, %0|%0, %0}" : "+v"(v));
    return v;
}

/// Byte i is byte `index[i] % 64` of `v`.
[[gnu::target("avx512bw,avx512vbmi")]] inline bytes64 permute(bytes64 v, bytes64 index) noexcept {
    bytes64 moved;
    asm("vpermb {%1, %2, %0|%0, %2, %1}" : "=v"(moved) : "v"(v), "v"(index));
    return moved;
}

/// Multiplies each byte by an 8x8 matrix of bits, whose byte 7 - i selects the inputs of bit i.
[[gnu::target("avx512bw,gfni")]] inline bytes64 transform(bytes64 v, word matrix) noexcept {
    bytes64 product;
    asm("vgf2p8affineqb {$0, %2, %1, %0|%0, %1, %2, 0}"
        : "=v"(product)
        : "v"(v), "v"(words8{} + matrix));
    return product;
}

/// Sixteen bytes as columns.
[[gnu::target("avx512bw")]] inline columns16 widen(bytes64 v) noexcept {
    columns16 wide;
    asm("vpmovzxbd {%x1, %0|%0, %x1}" : "=v"(wide) : "v"(v));
    return wide;
}

/// Lane i is entry `index[i] % 32` of the table `low`, `high`.
[[gnu::target("avx512bw")]] inline columns16 look_up(columns16 low, columns16 high,
                                                     columns16 index) noexcept {
    asm("vpermi2d {%2, %1, %0|%0, %1, %2}" : "+v"(index) : "v"(low), "v"(high));
    return index;
}

/// Lane i is entry `index[i] % 128` of a table of bytes.
[[gnu::target("avx512bw,avx512vbmi")]] inline columns16
look_up(const std::array<std::uint8_t, 128>& table, columns16 index) noexcept {
    bytes64 low;
    bytes64 high;
    std::memcpy(&low, table.data(), sizeof low);
    std::memcpy(&high, &table[byte_lanes], sizeof high);
    constexpr word low_byte_of_each_lane = 0x1111111111111111U;
    asm("vpermi2b {%2, %1, %0%{%3%}%{z%}|%0%{%3%}%{z%}, %1, %2}"
        : "+v"(index)
        : "v"(low), "v"(high), "Yk"(low_byte_of_each_lane));
    return index;
}

/// A bit for each lane in which `a` is less than `b`.
[[gnu::target("avx512bw")]] inline unsigned less(columns16 a, columns16 b) noexcept {
    std::uint16_t mask = 0;
    asm("vpcmpgtd {%1, %2, %0|%0, %2, %1}" : "=k"(mask) : "v"(a), "v"(b));
    return mask;
}

/// The lanes of `chosen` that `mask` selects, and otherwise those of `other`.
[[gnu::target("avx512bw")]] inline columns16 select(unsigned mask, columns16 chosen,
                                                    columns16 other) noexcept {
    asm("vmovdqa32 {%1, %0%{%2%}|%0%{%2%}, %1}"
        : "+v"(other)
        : "v"(chosen), "Yk"(static_cast<std::uint16_t>(mask)));
    return other;
}

/// `sum`, plus `step` in the lanes in which `a` is less than `b`.
[[gnu::target("avx512bw")]] inline columns16 add_if_less(columns16 sum, columns16 step, columns16 a,
                                                         columns16 b) noexcept {
    asm("vpaddd {%1, %0, %0%{%2%}|%0%{%2%}, %0, %1}"
        : "+v"(sum)
        : "v"(step), "Yk"(static_cast<std::uint16_t>(less(a, b))));
    return sum;
}

[[gnu::target("avx512bw")]] inline columns16 load(const column* from) noexcept {
    columns16 lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

[[gnu::target("avx512bw")]] inline columns16 all(column value) noexcept {
    return columns16{} + value;
}

/// Lanes 0, 2, 4 and so on, and lanes 1, 3, 5 and so on, each widened with zeros.
[[gnu::target("avx512bw")]] inline words8 even_lanes(columns16 v) noexcept {
    return words8(v) & 0xFFFFFFFFU;
}

[[gnu::target("avx512bw")]] inline words8 odd_lanes(columns16 v) noexcept {
    return words8(v) >> 32;
}

/// A mask of the first `count` bytes of a vector, or of all.
constexpr word first_bytes(std::size_t count) noexcept {
    return count < byte_lanes ? (word{1} << count) - 1 : ~word{0};
}

/// A bit for each of the sixteen lanes from `first` on that is below `count`.
constexpr unsigned lanes_below(std::size_t count, std::size_t first) noexcept {
    return count - first >= 16 ? 0xFFFFU : (1U << (count - first)) - 1;
}

inline constexpr columns16 lane_numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

// NOLINTEND(misc-const-correctness)

} // namespace pelpipe::detail::x86

#endif
