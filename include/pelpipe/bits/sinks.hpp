#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace pelpipe {

/// A growing buffer.
struct vector_sink {
    std::vector<std::uint8_t> bytes;

    void operator()(std::span<const std::uint8_t> block) {
        bytes.insert(bytes.end(), block.begin(), block.end());
    }
};

/// A fixed buffer. What does not fit is counted and dropped.
class buffer_sink {
public:
    explicit buffer_sink(std::span<std::uint8_t> buffer) noexcept : buffer_(buffer) {}

    void operator()(std::span<const std::uint8_t> block) noexcept {
        if (size_ < buffer_.size()) {
            const std::span<std::uint8_t> room = buffer_.subspan(size_);
            std::memcpy(room.data(), block.data(),
                        block.size() < room.size() ? block.size() : room.size());
        }
        size_ += block.size();
    }

    /// Bytes received, whether or not they fitted.
    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] bool overflowed() const noexcept { return size_ > buffer_.size(); }

private:
    std::span<std::uint8_t> buffer_;
    std::size_t size_ = 0;
};

/// A counter.
struct counting_sink {
    std::uint64_t size = 0;

    void operator()(std::span<const std::uint8_t> block) noexcept { size += block.size(); }
};

} // namespace pelpipe
