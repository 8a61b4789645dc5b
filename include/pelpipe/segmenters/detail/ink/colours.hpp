#pragma once

#include <pelpipe/core/detail/rescaled.hpp>
#include <pelpipe/core/multichannel_image.hpp>
#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

/// Pages of every format as 8-bit red, green and blue, and sums with such colours.
namespace pelpipe::detail::ink {

using rgb = std::array<std::uint8_t, 3>;
using colour_view = plane_view<const rgb>;
using colour_image = plane<rgb>;

inline constexpr int full_tone = 255;
inline constexpr rgb white{full_tone, full_tone, full_tone};

constexpr std::uint8_t clamped_tone(std::int64_t tone) noexcept {
    return static_cast<std::uint8_t>(std::clamp<std::int64_t>(tone, 0, full_tone));
}

/// By value, unlike `std::min` and `std::max`, which keep GCC from making vector code.
constexpr std::uint8_t lesser(std::uint8_t a, std::uint8_t b) noexcept { return a < b ? a : b; }
constexpr std::uint8_t greater(std::uint8_t a, std::uint8_t b) noexcept { return a > b ? a : b; }

/// The colour whose channel `c` is `tone(c)`, or as near as a channel can be.
template <std::invocable<std::size_t> Tone>
constexpr rgb colour_from(Tone tone) noexcept {
    return {clamped_tone(tone(0)), clamped_tone(tone(1)), clamped_tone(tone(2))};
}

constexpr int lightness(rgb colour) noexcept {
    return (colour[0] + (2 * colour[1]) + colour[2]) / 4;
}

/// How different two colours look, given how far apart each channel is. Between grays it is that
/// distance. The second term keeps yellow from passing for white.
constexpr int difference(int red, int green, int blue) noexcept {
    return std::max((red + (2 * green) + blue) / 4, std::max(red, blue) / 2);
}

inline int difference(rgb a, rgb b) noexcept {
    return difference(std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2]));
}

/// A weighted mean in the making.
struct colour_sum {
    std::array<std::uint64_t, 3> channels{};
    std::uint64_t weight = 0;

    constexpr void add(rgb colour, std::uint64_t times = 1) noexcept {
        channels = {channels[0] + (times * colour[0]), channels[1] + (times * colour[1]),
                    channels[2] + (times * colour[2])};
        weight += times;
    }
    /// White, if nothing was added.
    [[nodiscard]] constexpr rgb mean() const noexcept {
        const auto rounded = [&](std::size_t c) {
            return static_cast<std::int64_t>((channels[c] + (weight / 2)) / weight);
        };
        return weight == 0 ? white : colour_from(rounded);
    }
};

/// The page as it looks on white paper.
inline colour_image colours_of(const multichannel_view& page) {
    const auto [channels, maxval] = page.format();
    const bool has_alpha = channels % 2 == 0;
    const std::size_t step = channels >= 3 ? 1 : 0; // From red to green, and from green to blue.
    colour_image colours{page.size()};
    std::vector<std::uint16_t> samples(page.width() * channels);
    for (std::size_t y = 0; y < page.height() && !samples.empty(); ++y) {
        page.read_row(y, samples);
        if (maxval != full_tone) {
            for (std::uint16_t& sample : samples) {
                sample = clamped_tone(rescaled(sample, maxval, full_tone));
            }
        }
        const std::uint16_t* pel = samples.data();
        for (rgb& colour : colours.row(y)) {
            colour = {static_cast<std::uint8_t>(pel[0]), static_cast<std::uint8_t>(pel[step]),
                      static_cast<std::uint8_t>(pel[2 * step])};
            if (has_alpha) {
                const int alpha = pel[channels - 1];
                colour = colour_from([&](std::size_t c) {
                    return full_tone - ((full_tone - colour[c]) * alpha / full_tone);
                });
            }
            pel += channels;
        }
    }
    return colours;
}

/// The reverse, for one or three channels of 8 bits.
inline multichannel_image samples_of(colour_view colours, unsigned channels) {
    multichannel_image picture{colours.size(), {channels, full_tone}};
    std::uint8_t* sample = picture.samples8().data();
    for (std::size_t y = 0; y < colours.height(); ++y) {
        for (const rgb& colour : colours.row(y)) {
            for (std::size_t c = 0; c < channels; ++c) {
                *sample++ = colour[c];
            }
        }
    }
    return picture;
}

} // namespace pelpipe::detail::ink
