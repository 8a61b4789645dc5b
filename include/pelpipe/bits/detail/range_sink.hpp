#pragma once

#include <pelpipe/bits/byte_range.hpp>
#include <pelpipe/bits/sinks.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// As `buffer_sink`, for a buffer whose bytes do not lie side by side.
template <writable_bytes Buffer>
class range_sink {
public:
    explicit range_sink(Buffer& buffer)
        : next_(std::ranges::begin(buffer)), last_(std::ranges::end(buffer)) {}

    status operator()(std::span<const std::uint8_t> block) {
        for (const std::uint8_t byte : block) {
            if (next_ == last_) {
                return buffer_is_full(size_);
            }
            *next_ = static_cast<std::ranges::range_value_t<Buffer>>(byte);
            ++next_;
            ++size_;
        }
        return {};
    }

    [[nodiscard]] std::size_t size() const noexcept { return size_; }

private:
    std::ranges::iterator_t<Buffer> next_;
    std::ranges::sentinel_t<Buffer> last_;
    std::size_t size_ = 0;
};

template <writable_bytes Buffer>
using sink_over = std::conditional_t<contiguous_bytes<Buffer>, buffer_sink, range_sink<Buffer>>;

/// Has `write` fill a sink over `buffer`, and returns the bytes used.
template <writable_bytes Buffer, std::invocable<sink_over<Buffer>&> Write>
result<std::size_t> fill_buffer(Buffer& buffer, Write write) {
    sink_over<Buffer> sink{buffer};
    if (const status done = write(sink); !done) {
        return done.error();
    }
    return sink.size();
}

/// Has `write` fill a new buffer.
template <std::invocable<vector_sink&> Write>
result<std::vector<std::uint8_t>> fill_vector(Write write) {
    vector_sink sink;
    if (const status done = write(sink); !done) {
        return done.error();
    }
    return std::move(sink.bytes);
}

} // namespace pelpipe::detail
