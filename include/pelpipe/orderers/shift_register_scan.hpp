#pragma once

#include <pelpipe/orderers/scan_order.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// A pseudorandom scan: pel 0, then the pels that the states of a maximal-length shift register
/// number. A large picture is scanned 2^20 pels at a time, which keeps the work in the cache.
struct shift_register_scan {
    template <std::invocable<std::size_t> Visit>
    static void for_each_pel(extent size, Visit visit) {
        const std::size_t area = size.width * size.height;
        for (std::size_t first = 0; first < area; first += frame) {
            const auto count = static_cast<std::uint32_t>(std::min(frame, area - first));
            const auto register_bits = static_cast<std::size_t>(32 - std::countl_zero(count - 1));
            const std::uint32_t feedback = taps[register_bits];
            visit(first);
            std::uint32_t state = 1;
            std::array<std::uint32_t, 256> batch{};
            for (std::size_t left = count - 1; left != 0;) {
                // Up to half of the states lie beyond the picture. This drops them with no branch.
                const std::size_t wanted = std::min(left, batch.size());
                for (std::size_t found = 0; found < wanted;) {
                    batch[found] = state;
                    found += state < count ? 1 : 0;
                    state = (state >> 1) ^ (feedback & (0U - (state & 1)));
                }
                for (std::size_t i = 0; i < wanted; ++i) {
                    visit(first + batch[i]);
                }
                left -= wanted;
            }
        }
    }

private:
    static constexpr std::size_t frame = std::size_t{1} << 20;

    /// A primitive polynomial for each length of register, without its constant term: the mask
    /// that a Galois register feeds back when it shifts out a 1.
    static constexpr std::array<std::uint32_t, 21> taps{
        0,     0x1,   0x3,    0x6,    0xC,    0x14,   0x30,    0x60,    0xB8,    0x110,  0x240,
        0x500, 0xE08, 0x1C80, 0x3802, 0x6000, 0xD008, 0x12000, 0x20400, 0x72000, 0x90000};
};

} // namespace pelpipe
