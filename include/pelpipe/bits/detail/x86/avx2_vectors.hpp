#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <cstddef>
#include <cstring>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// As vectors.hpp, for eight columns in AVX2. Their *halves* are lanes 0 to 3 and 4 to 7.
namespace pelpipe::detail::x86::avx2 {

// NOLINTBEGIN(misc-const-correctness): asm writes its outputs.

inline constexpr std::size_t column_lanes = 8;
inline constexpr columns8 lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};

[[gnu::target("avx2")]] inline columns8 all(column value) noexcept { return columns8{} + value; }

[[gnu::target("avx2")]] inline columns8 load(const column* from) noexcept {
    columns8 lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

[[gnu::target("avx2")]] inline void store(column* to, columns8 lanes) noexcept {
    std::memcpy(to, &lanes, sizeof lanes);
}

/// Two columns, four times over.
[[gnu::target("avx2")]] inline columns8 load_pairs(const column* from) noexcept {
    word pair = 0;
    std::memcpy(&pair, from, sizeof pair);
    return columns8(words4{} + pair);
}

/// Four columns from each of two places.
[[gnu::target("avx2")]] inline columns8 load_halves(const column* low,
                                                    const column* high) noexcept {
    using four [[gnu::vector_size(16), gnu::aligned(4), gnu::may_alias]] = column;
    columns8 lanes;
    asm("vmovdqu {%1, %x0|%x0, %1}\n\tvinserti128 {$1, %2, %0, %0|%0, %0, %2, 1}"
        : "=&x"(lanes)
        : "m"(*reinterpret_cast<const four*>(low)), "m"(*reinterpret_cast<const four*>(high)));
    return lanes;
}

/// In each half: lanes `A0` and `A1` of that half of `a`, then `B0` and `B1` of `b`.
template <unsigned A0, unsigned A1, unsigned B0, unsigned B1>
[[gnu::target("avx2")]] columns8 pick(columns8 a, columns8 b) noexcept {
    columns8 picked;
    asm("vshufps {%3, %2, %1, %0|%0, %1, %2, %3}"
        : "=x"(picked)
        : "x"(a), "x"(b), "n"(A0 | (A1 << 2) | (B0 << 4) | (B1 << 6)));
    return picked;
}

/// The last lane of `before`, then the first seven of `v`.
[[gnu::target("avx2")]] inline columns8 slide(columns8 before, columns8 v) noexcept {
    columns8 slid;
    asm("vperm2i128 {$0x21, %2, %1, %0|%0, %1, %2, 0x21}\n\t"
        "vpalignr {$12, %0, %2, %0|%0, %2, %0, 12}"
        : "=&x"(slid)
        : "x"(before), "x"(v));
    return slid;
}

/// Lane i is lane `index[i] % 8` of `table`.
[[gnu::target("avx2")]] inline columns8 look_up(columns8 table, columns8 index) noexcept {
    asm("vpermd {%1, %0, %0|%0, %0, %1}" : "+x"(index) : "x"(table));
    return index;
}

/// The lesser of each two lanes, taken as unsigned.
[[gnu::target("avx2")]] inline columns8 unsigned_min(columns8 a, columns8 b) noexcept {
    asm("vpminud {%1, %0, %0|%0, %0, %1}" : "+x"(a) : "x"(b));
    return a;
}

/// The sign of each lane, in bit i for lane i.
[[gnu::target("avx2")]] inline unsigned signs(columns8 v) noexcept {
    unsigned bits = 0;
    asm("vmovmskps {%1, %0|%0, %1}" : "=r"(bits) : "x"(v));
    return bits;
}

/// Each lane shifted, with zeros coming in. A count outside the lane's width gives 0.
[[gnu::target("avx2")]] inline columns8 shift_left(columns8 v, columns8 counts) noexcept {
    asm("vpsllvd {%1, %0, %0|%0, %0, %1}" : "+x"(v) : "x"(counts));
    return v;
}

[[gnu::target("avx2")]] inline words4 shift_left(words4 v, words4 counts) noexcept {
    asm("vpsllvq {%1, %0, %0|%0, %0, %1}" : "+x"(v) : "x"(counts));
    return v;
}

[[gnu::target("avx2")]] inline columns8 shift_right(columns8 v, columns8 counts) noexcept {
    asm("vpsrlvd {%1, %0, %0|%0, %0, %1}" : "+x"(v) : "x"(counts));
    return v;
}

// NOLINTEND(misc-const-correctness)

} // namespace pelpipe::detail::x86::avx2

#endif
