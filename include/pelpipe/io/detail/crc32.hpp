#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

inline constexpr std::array<std::uint32_t, 256> crc32_table = [] {
    constexpr std::uint32_t reflected_polynomial = 0xEDB88320;
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
        std::uint32_t rest = byte;
        for (int bit = 0; bit < 8; ++bit) {
            rest = (rest >> 1) ^ ((rest & 1U) != 0 ? reflected_polynomial : 0);
        }
        table[byte] = rest;
    }
    return table;
}();

/// The CRC of PNG and gzip. `before` is that of the bytes that came earlier.
constexpr std::uint32_t crc32_of(std::span<const std::uint8_t> bytes,
                                 std::uint32_t before = 0) noexcept {
    std::uint32_t rest = ~before;
    for (const std::uint8_t byte : bytes) {
        rest = (rest >> 8) ^ crc32_table[(rest ^ byte) & 0xFFU];
    }
    return ~rest;
}

} // namespace pelpipe::detail
