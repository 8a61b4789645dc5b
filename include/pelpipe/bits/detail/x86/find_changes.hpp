#pragma once

#include <pelpipe/bits/detail/find_changes.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

[[gnu::target("avx2")]] inline column* list_byte(avx2_tag /*set*/, std::size_t byte, column x,
                                                 column* next) noexcept {
    x86::columns8 places;
    std::memcpy(&places, &set_bits_of_byte.places[byte], sizeof places);
    places += x;
    std::memcpy(next, &places, sizeof places);
    return next + std::popcount(byte);
}

[[gnu::target("avx2")]] inline word mark_changes(avx2_tag /*set*/,
                                                 std::span<const std::uint8_t> row, std::size_t x,
                                                 std::size_t count, word before,
                                                 std::uint8_t* marks) noexcept {
    word busy = 0;
    std::size_t done = 0;
    for (; done + 256 <= count; done += 256) {
        const std::uint8_t* const at = row.data() + ((x + done) / 8);
        x86::words4 pels;
        x86::words4 left;
        std::memcpy(&pels, at, sizeof pels);
        if (x + done == 0) {
            left = (pels << 8) | x86::words4{before, at[7], at[15], at[23]};
        } else {
            std::memcpy(&left, at - 1, sizeof left);
        }
        constexpr word low7 = 0x7F7F7F7F7F7F7F7FU;
        const auto changes = x86::bytes32(pels ^ (((pels >> 1) & low7) | ((left << 7) & ~low7)));
        std::memcpy(marks + (done / 8), &changes, sizeof changes);
        busy |= word{~x86::top_bits(x86::bytes32(changes == 0))} << (done / 8);
        before = at[31];
    }
    if (done < count) {
        busy |=
            mark_changes(portable_tag{}, row, x + done, count - done, before, marks + (done / 8))
            << (done / 8);
    }
    return busy;
}

inline constexpr auto byte_numbers = [] {
    std::array<std::uint8_t, 64> numbers{};
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        numbers[i] = static_cast<std::uint8_t>(i);
    }
    return numbers;
}();

/// Two compressions. The first gathers the bytes that have changes, over 2048 pels. Eight of those
/// then make the mask of the second, which gathers the places of their bits.
[[gnu::target("avx512bw,avx512vbmi,avx512vbmi2,gfni,bmi2")]] inline std::size_t
find_changes(avx512_tag /*set*/, const std::uint8_t* row, std::size_t width, bool invert,
             column* changes) noexcept {
    using x86::bytes64;
    if (width <= 128) {
        // The two compressions take longer than all the work on a row of a word or two.
        return find_changes(avx2_tag{}, row, width, invert, changes);
    }
    // Each byte's bits in reverse: each XORed with its left neighbour, and the rightmost alone.
    constexpr word differences = 0x80C06030180C0603U;
    constexpr word rightmost = 0x0100000000000000U;
    constexpr std::size_t span_bytes = 256;
    bytes64 numbers;
    std::memcpy(&numbers, byte_numbers.data(), sizeof numbers);
    std::array<std::uint8_t, span_bytes + 64> marks;
    std::array<std::uint8_t, span_bytes + 128> owners;
    const std::size_t size = packed_size(width);
    column* next = changes;
    for (std::size_t start = 0; start < size; start += span_bytes) {
        std::size_t count = 0;
        for (std::size_t i = start; i < size && i < start + span_bytes; i += 64) {
            const word present = size - i < 64 ? (word{1} << (size - i)) - 1 : ~word{0};
            const bytes64 pels = x86::load_masked(row + i, present);
            const bytes64 left =
                i != 0 ? x86::load_masked(row + i - 1, present)
                       : bytes64(x86::words8{word{invert}}) |
                             (x86::permute(pels, numbers - 1) & bytes64(numbers != 0));
            const bytes64 found =
                x86::transform(pels, differences) ^ x86::transform(left, rightmost);
            const word busy = x86::nonzero(found) & present;
            const bytes64 packed = x86::compress(found, busy);
            const bytes64 from = x86::compress(numbers + static_cast<std::uint8_t>(i), busy);
            std::memcpy(&marks[count], &packed, sizeof packed);
            std::memcpy(&owners[count], &from, sizeof from);
            count += static_cast<std::size_t>(std::popcount(busy));
        }
        std::memset(&marks[count], 0, sizeof(word));
        for (std::size_t i = 0; i < count; i += 8) {
            word bits = 0;
            word from = 0;
            std::memcpy(&bits, &marks[i], sizeof bits);
            std::memcpy(&from, &owners[i], sizeof from);
            const bytes64 lanes = x86::compress(numbers, bits);
            bytes64 bit = lanes & 7;
            bytes64 byte =
                x86::permute(bytes64(x86::words8{} + from), bytes64(x86::words8(lanes) >> 3) & 7);
            const auto found = static_cast<std::size_t>(std::popcount(bits));
            for (std::size_t done = 0;;) {
                const x86::columns16 places =
                    (x86::widen(byte) << 3) + x86::widen(bit) + static_cast<column>(8 * start);
                std::memcpy(next + done, &places, sizeof places);
                done += 16;
                if (done >= found) {
                    break;
                }
                bit = x86::permute(bit, numbers + 16);
                byte = x86::permute(byte, numbers + 16);
            }
            next += found;
        }
    }
    // The spare bits of the last byte are no pels.
    while (width % 8 != 0 && next != changes && next[-1] >= static_cast<column>(width)) {
        --next;
    }
    return static_cast<std::size_t>(next - changes);
}

} // namespace pelpipe::detail

#endif
