#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// The fields of a file's headers: whole bytes, with the most significant first.
namespace pelpipe::detail {

inline void put_number(std::vector<std::uint8_t>& record, std::uint64_t value, unsigned bytes) {
    while (bytes-- != 0) {
        record.push_back(static_cast<std::uint8_t>(value >> (8 * bytes)));
    }
}

/// Reads one field after another. Past the end they are empty or zero, and `cut_short` says so.
class field_reader {
public:
    explicit field_reader(std::span<const std::uint8_t> bytes) noexcept : bytes_(bytes) {}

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

    /// The bytes read so far, and how many they are.
    [[nodiscard]] std::span<const std::uint8_t> taken() const noexcept {
        return bytes_.first(size_);
    }
    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] bool cut_short() const noexcept { return cut_short_; }

private:
    std::span<const std::uint8_t> bytes_;
    std::size_t size_ = 0;
    bool cut_short_ = false;
};

} // namespace pelpipe::detail
