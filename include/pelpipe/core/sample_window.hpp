#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>

namespace pelpipe {

namespace detail {

/// What a stage lets a predictor read, for the assertions of `sample_window`.
struct window_bounds {
    const std::uint8_t* centre = nullptr; ///< The pel being predicted.
    int reach = -1;                       ///< Negative for no bounds.
    int whole_rows = 0;                   ///< Those that are complete, from the centre's row down.
};

/// Where `channel_dpcm` keeps the samples of a window, in 16 bits whatever their depth.
struct window_channels {
    const std::uint16_t* here = nullptr;
    std::ptrdiff_t step = 0;   ///< From a pel to the one on its right. 0 in a window on bytes.
    std::ptrdiff_t stride = 0; ///< From a channel to the next.
    int maxval = 255;
    unsigned channel = 0;
    int earlier_rows = 0; ///< The `whole_rows` of the earlier channels.
};

} // namespace detail

/// What a predictor sees: the samples that the decoder has already rebuilt around pel (x, y).
struct sample_window {
    const std::uint8_t* here = nullptr; ///< Null in `channel_dpcm`, whose samples are no bytes.
    std::ptrdiff_t stride = 0;
    std::size_t x = 0;
    std::size_t y = 0;
    /// Set by the stages. A window that is built without it, or whose `here` has been moved, is
    /// not checked.
    detail::window_bounds bounds{};
    detail::window_channels channels{};

    /// The sample `dx` to the right and `dy` down, as in `pel_offset`. It comes earlier in the
    /// scan, and neither distance is more than the predictor's `reach`.
    [[gnu::always_inline]] constexpr int operator()(int dx, int dy) const noexcept {
        if (bounds.reach >= 0 && bounds.centre == here) {
            assert((dy < bounds.whole_rows || (dy == 0 && dx < 0)) &&
                   "the predictor reads ahead of the scan");
            assert(-dy <= bounds.reach && dy <= bounds.reach && -dx <= bounds.reach &&
                   dx <= bounds.reach && "the predictor reads beyond its reach");
        }
        if (channels.step != 0) {
            return channels.here[(dx * channels.step) + (dy * stride)];
        }
        return here[dx + (dy * stride)];
    }

    /// The largest value of a sample.
    [[nodiscard]] constexpr int maxval() const noexcept { return channels.maxval; }
    /// The number of the channel, and so of the channels before it.
    [[nodiscard]] constexpr unsigned channel() const noexcept { return channels.channel; }

    /// The window on this pel in the channel `back` before this one, which must exist. It holds
    /// the pel itself and all of its row too, and for an adaptive predictor the rows below.
    [[nodiscard]] constexpr sample_window earlier_channel(unsigned back = 1) const noexcept {
        assert(back >= 1 && back <= channel() && "the predictor reads a channel that is not there");
        sample_window earlier = *this;
        earlier.channels.here -= channels.stride * static_cast<std::ptrdiff_t>(back);
        earlier.channels.channel -= back;
        earlier.bounds.whole_rows = channels.earlier_rows;
        return earlier;
    }

    /// The window on a pel that this one holds. Its reach is less by the distance.
    [[nodiscard]] constexpr sample_window moved(int dx, int dy) const noexcept {
        sample_window there = *this;
        if (channels.step != 0) {
            there.channels.here += (dx * channels.step) + (dy * stride);
        } else {
            there.here += dx + (dy * stride);
        }
        there.x += static_cast<std::size_t>(dx);
        there.y += static_cast<std::size_t>(dy);
        there.bounds.centre = there.here;
        there.bounds.reach -= std::max(std::max(dx, -dx), std::max(dy, -dy));
        return there;
    }

    /// `auto [here, stride, x, y] = window` binds those four values, and not the rest.
    template <std::size_t Index>
    constexpr auto& get() noexcept {
        return bound<Index>(*this);
    }
    template <std::size_t Index>
    [[nodiscard]] constexpr const auto& get() const noexcept {
        return bound<Index>(*this);
    }

private:
    template <std::size_t Index>
    static constexpr auto& bound(auto& window) noexcept {
        return std::get<Index>(std::tie(window.here, window.stride, window.x, window.y));
    }
};

namespace detail {

/// A window that asserts that each read is of an earlier sample within `reach`. Where the offsets
/// are constants, the compiler removes the checks.
constexpr sample_window bounded_window(const std::uint8_t* here, std::ptrdiff_t stride,
                                       std::size_t x, std::size_t y, int reach) noexcept {
    return {here, stride, x, y, {here, reach}};
}

/// The bits that such samples have beyond 8: how far to shift a rule that was made for bytes.
constexpr int bits_beyond_byte(int maxval) noexcept {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(maxval) >> 8));
}

} // namespace detail
} // namespace pelpipe

template <>
struct std::tuple_size<pelpipe::sample_window> : std::integral_constant<std::size_t, 4> {};

template <std::size_t Index>
struct std::tuple_element<Index, pelpipe::sample_window>
    : std::remove_reference<decltype(pelpipe::sample_window{}.get<Index>())> {};
