#pragma once

#include <pelpipe/bits/detail/paint_changes.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace x86::avx2 {

/// Paints one black run of any length, from pel `first` to before `end`, over white.
[[gnu::noinline]] inline void paint_run(std::size_t first, std::size_t end, std::uint8_t white,
                                        std::uint8_t* row) noexcept {
    if (first == end) {
        return;
    }
    const std::size_t head = first / 8;
    const std::size_t tail = (end - 1) / 8;
    const unsigned from_first = 0xFFU >> (first % 8);
    const unsigned after_end = 0x7FU >> ((end - 1) % 8);
    if (tail == head) {
        row[head] ^= static_cast<std::uint8_t>(from_first ^ after_end);
        return;
    }
    row[head] ^= static_cast<std::uint8_t>(from_first);
    std::memset(row + head + 1, static_cast<std::uint8_t>(~white), tail - head - 1);
    row[tail] = static_cast<std::uint8_t>(~white ^ after_end);
}

/// For print. It paints the row white, and then each black run with two stores: it changes the byte
/// in which the run begins, and overwrites the next eight, which no other run has reached yet.
[[gnu::target("avx2")]] inline void paint_runs(std::span<const column> changes, std::size_t width,
                                               bool invert, std::uint8_t* row) noexcept {
    const std::size_t size = packed_size(width);
    const word white = invert ? ~word{0} : 0;
    const words4 whites = words4{} + white;
    for (std::size_t i = 0; i + sizeof whites < size; i += sizeof whites) {
        std::memcpy(row + i, &whites, sizeof whites);
    }
    std::memcpy(row + size - sizeof whites, &whites, sizeof whites);

    const auto at = [&](std::size_t i) -> std::size_t {
        return static_cast<std::uint32_t>(changes[i]);
    };
    // The runs from here on have no room for the eight bytes, or no end in the list.
    std::size_t roomy = changes.size() / 2 * 2;
    while (roomy != 0 && at(roomy - 2) / 8 + 1 + sizeof(word) > size) {
        roomy -= 2;
    }
    const column* const stop = changes.data() + roomy;
    for (const column* run = changes.data(); run != stop; run += 2) {
        const auto first = static_cast<std::uint32_t>(run[0]);
        const auto length = static_cast<std::uint32_t>(run[1]) - first;
        if (length > word_bits - 8) [[unlikely]] {
            paint_run(first, first + length, static_cast<std::uint8_t>(white), row);
            continue;
        }
        const word pels = reverse_bytes(~(~word{0} >> length) >> (first % 8));
        const word rest = (pels >> 8) ^ white;
        row[first / 8] ^= static_cast<std::uint8_t>(pels);
        std::memcpy(row + (first / 8) + 1, &rest, sizeof rest);
    }
    for (std::size_t i = roomy; i < changes.size(); i += 2) {
        paint_run(at(i), i + 1 < changes.size() ? at(i + 1) : width,
                  static_cast<std::uint8_t>(white), row);
    }
}

/// The flags of `paint_by_flags` are on the stack. This many hold an A3 page at 600 dpi.
inline constexpr std::size_t most_flags = 8192;

/// A bit for each of 32 flags. Stored, the result is a packed row.
[[gnu::target("avx2")]] inline word pack_flags(const std::uint8_t* flags) noexcept {
    bytes32 v;
    std::memcpy(&v, flags, sizeof v);
    return top_bits(reverse_each_eight(v));
}

/// For halftones. With a byte for each pel, a changing element is one store that waits for no
/// other. The bytes are then packed into bits, whose prefix XOR is the row.
[[gnu::noinline, gnu::target("avx2,movbe")]] inline void
paint_by_flags(std::span<const column> changes, std::size_t width, bool invert,
               std::uint8_t* row) noexcept {
    alignas(bytes32) std::array<std::uint8_t, most_flags> flags;
    std::memset(flags.data(), 0, (width + word_bits - 1) / word_bits * word_bits);
#pragma GCC unroll 8
    for (const column x : changes) {
        flags[static_cast<std::uint32_t>(x)] ^= 0xFF;
    }
    word before = invert ? ~word{0} : 0;
    for (std::size_t x = 0; x < width; x += word_bits) {
        constexpr std::size_t half = sizeof(bytes32);
        const word marks = pack_flags(&flags[x]) | (pack_flags(&flags[x + half]) << half);
        const word pels = prefix_xor(reverse_bytes(marks)) ^ before;
        store_word({row, packed_size(width)}, x / 8, pels);
        before = 0 - (pels & 1);
    }
}

} // namespace x86::avx2

[[gnu::target("avx2,bmi,bmi2,movbe")]] inline void paint_changes(avx2_tag /*set*/,
                                                                 std::span<const column> changes,
                                                                 std::size_t width, bool invert,
                                                                 std::uint8_t* row) noexcept {
    using namespace x86::avx2;
    // All three by trial, on the CCITT pages, strips of them and dithered photographs.
    constexpr std::size_t narrowest_for_runs = 512;
    constexpr std::size_t dense_spacing = 8;
    constexpr std::size_t fewest_for_flags = 16;
    const bool dense = changes.size() > (width / dense_spacing) + fewest_for_flags;
    if (dense ? width > most_flags : width < narrowest_for_runs) {
        paint_changes(portable_tag{}, changes, width, invert, row);
        return;
    }
    dense ? paint_by_flags(changes, width, invert, row) : paint_runs(changes, width, invert, row);
    if (width % 8 != 0) {
        row[width / 8] &= last_byte_mask(width);
    }
}

} // namespace pelpipe::detail

#endif
