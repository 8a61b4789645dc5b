#pragma once

#include <pelpipe/bits/detail/byte_fields.hpp>
#include <pelpipe/io/detail/crc32.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

/// The pieces that a .pel file is made of. docs/formats.md gives their order.
namespace pelpipe::detail::pel {

inline constexpr std::array<std::uint8_t, 8> magic{0x89, 'P', 'E', 'L', '\r', '\n', 0x1A, '\n'};
inline constexpr unsigned version = 1;
inline constexpr unsigned page_record = 'P';
inline constexpr unsigned end_record = 'E';
inline constexpr double resolution_scale = 1000;

/// The kinds of record that a reader may pass over. Each states its length.
constexpr bool is_optional_record(unsigned kind) noexcept { return kind >= 'a' && kind <= 'z'; }

/// The bytes of an optional record's kind, length and checksum.
inline constexpr std::size_t optional_record_overhead = 1 + 8 + 4;

inline void put_name(std::vector<std::uint8_t>& record, std::string_view name) {
    put_number(record, name.size(), 1);
    for (const char c : name) {
        record.push_back(static_cast<std::uint8_t>(c));
    }
}

/// Reads the fields of one record.
struct record_reader : field_reader {
    using field_reader::field_reader;

    std::string_view name() noexcept {
        const std::span<const std::uint8_t> text = take(number(1));
        return {reinterpret_cast<const char*>(text.data()), text.size()};
    }

    /// Reads the checksum, and compares it with that of all the fields before it.
    bool checksum_matches() noexcept {
        const std::uint32_t computed = crc32_of(taken());
        return number(4) == computed;
    }
};

} // namespace pelpipe::detail::pel
