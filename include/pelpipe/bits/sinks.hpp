#pragma once

#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

/// A buffer that is no `std::span<std::uint8_t>`, such as a `std::string` or a `std::deque`.
template <class Buffer>
concept other_byte_buffer =
    writable_bytes<Buffer> && !std::convertible_to<Buffer, std::span<std::uint8_t>>;

constexpr error buffer_is_full(std::size_t size) noexcept {
    return {errc::buffer_too_small, "the stream does not fit in the buffer", 0,
            8 * std::uint64_t{size}};
}

} // namespace detail

/// A growing buffer.
struct vector_sink {
    std::vector<std::uint8_t> bytes;

    void operator()(std::span<const std::uint8_t> block) {
        bytes.insert(bytes.end(), block.begin(), block.end());
    }
};

/// A fixed buffer. It takes what fits, and fails with `errc::buffer_too_small` if that is not all.
class buffer_sink {
public:
    explicit buffer_sink(std::span<std::uint8_t> buffer) noexcept : buffer_(buffer) {}
    /// The same over `char` or `std::byte`.
    template <detail::other_byte_buffer Buffer>
        requires detail::contiguous_bytes<Buffer> && std::ranges::borrowed_range<Buffer>
    explicit buffer_sink(Buffer&& buffer) noexcept
        : buffer_(reinterpret_cast<std::uint8_t*>(std::ranges::data(buffer)),
                  static_cast<std::size_t>(std::ranges::size(buffer))) {}

    status operator()(std::span<const std::uint8_t> block) noexcept {
        const std::span<std::uint8_t> room = buffer_.subspan(size_);
        const std::size_t taken = block.size() < room.size() ? block.size() : room.size();
        if (taken != 0) {
            std::memcpy(room.data(), block.data(), taken);
        }
        size_ += taken;
        if (taken < block.size()) {
            return detail::buffer_is_full(size_);
        }
        return {};
    }

    /// The bytes of the buffer that are filled.
    [[nodiscard]] std::size_t size() const noexcept { return size_; }

private:
    std::span<std::uint8_t> buffer_;
    std::size_t size_ = 0;
};

/// A counter.
class counting_sink {
public:
    void operator()(std::span<const std::uint8_t> block) noexcept { size_ += block.size(); }

    /// The bytes received.
    [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

private:
    std::uint64_t size_ = 0;
};

} // namespace pelpipe
