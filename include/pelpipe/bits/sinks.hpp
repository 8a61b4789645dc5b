#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <span>
#include <utility>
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

/// An output iterator.
template <std::output_iterator<std::uint8_t> Iterator>
struct iterator_sink {
    Iterator next;

    explicit iterator_sink(Iterator first) : next(std::move(first)) {}

    void operator()(std::span<const std::uint8_t> block) {
        for (const std::uint8_t byte : block) {
            *next = byte;
            ++next;
        }
    }
};

/// A counter.
struct counting_sink {
    std::uint64_t size = 0;

    void operator()(std::span<const std::uint8_t> block) noexcept { size += block.size(); }
};

} // namespace pelpipe
