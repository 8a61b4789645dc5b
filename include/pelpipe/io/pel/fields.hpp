#pragma once

#include <pelpipe/io/crc32.hpp>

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

inline void put_number(std::vector<std::uint8_t>& record, std::uint64_t value, unsigned bytes) {
    while (bytes-- != 0) {
        record.push_back(static_cast<std::uint8_t>(value >> (8 * bytes)));
    }
}

inline void put_name(std::vector<std::uint8_t>& record, std::string_view name) {
    put_number(record, name.size(), 1);
    for (const char c : name) {
        record.push_back(static_cast<std::uint8_t>(c));
    }
}

/// Reads the fields of one record. Past the end they are empty or zero, and `cut_short` says so.
class record_reader {
public:
    explicit record_reader(std::span<const std::uint8_t> bytes) noexcept : bytes_(bytes) {}

    std::span<const std::uint8_t> take(std::uint64_t count) noexcept {
        cut_short_ = cut_short_ || count > bytes_.size() - size_;
        const auto field = bytes_.subspan(size_, cut_short_ ? 0 : static_cast<std::size_t>(count));
        size_ += field.size();
        return field;
    }

    std::uint64_t number(unsigned bytes) noexcept {
        std::uint64_t value = 0;
        for (const std::uint8_t byte : take(bytes)) {
            value = (value << 8) | byte;
        }
        return value;
    }

    std::string_view name() noexcept {
        const std::span<const std::uint8_t> text = take(number(1));
        return {reinterpret_cast<const char*>(text.data()), text.size()};
    }

    /// Reads the checksum, and compares it with that of all the fields before it.
    bool checksum_matches() noexcept {
        const std::uint32_t computed = crc32_of(bytes_.first(size_));
        return number(4) == computed;
    }

    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] bool cut_short() const noexcept { return cut_short_; }

private:
    std::span<const std::uint8_t> bytes_;
    std::size_t size_ = 0;
    bool cut_short_ = false;
};

} // namespace pelpipe::detail::pel
