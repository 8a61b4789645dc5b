#pragma once

#include <pelpipe/core/detail/rescaled.hpp>
#include <pelpipe/core/multichannel_format.hpp>
#include <pelpipe/core/plane.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// A picture as 8-bit gray ones: one for each channel, or for deep samples two, the high bytes and
/// then the low.
class byte_planes {
public:
    byte_planes(extent size, multichannel_format format)
        : channels_(format.channels), deep_(format.sample_bytes() == 2),
          planes_(std::size_t{format.channels} * format.sample_bytes()) {
        for (gray_image& one : planes_) {
            one = gray_image{size};
        }
    }

    [[nodiscard]] std::vector<gray_image>& planes() noexcept { return planes_; }

    /// `samples` has the channels of each pel in turn.
    void split_row(std::size_t y, std::span<const std::uint16_t> samples) noexcept {
        const std::size_t step = channels_;
        for (std::size_t c = 0; c < step; ++c) {
            const std::span<std::uint8_t> first = planes_[deep_ ? 2 * c : c].row(y);
            if (deep_) {
                const std::span<std::uint8_t> low = planes_[(2 * c) + 1].row(y);
                for (std::size_t x = 0; x < first.size(); ++x) {
                    const unsigned sample = reflected(samples[(x * step) + c]);
                    first[x] = static_cast<std::uint8_t>(sample >> 8);
                    low[x] = static_cast<std::uint8_t>(sample);
                }
            } else {
                for (std::size_t x = 0; x < first.size(); ++x) {
                    first[x] = static_cast<std::uint8_t>(samples[(x * step) + c]);
                }
            }
        }
    }

    void join_row(std::size_t y, std::span<std::uint16_t> samples) const noexcept {
        for (std::size_t c = 0; c < channels_; ++c) {
            const std::span<const std::uint8_t> first = planes_[deep_ ? 2 * c : c].row(y);
            const std::span<const std::uint8_t> last = planes_[deep_ ? (2 * c) + 1 : c].row(y);
            for (std::size_t x = 0; x < first.size(); ++x) {
                samples[(x * channels_) + c] =
                    deep_ ? reflected((256U * first[x]) + last[x]) : last[x];
            }
        }
    }

private:
    /// Where the high byte is odd, the low one counts down, so that a slope has no leap from 255 to
    /// 0 in it. This is its own inverse.
    static constexpr std::uint16_t reflected(unsigned sample) noexcept {
        return static_cast<std::uint16_t>((sample & 0x100U) != 0 ? sample ^ 0xFFU : sample);
    }

    std::size_t channels_;
    bool deep_;
    std::vector<gray_image> planes_;
};

/// From one maxval to another, to the nearest level. Neither is above 255.
inline void rescale_samples(std::span<std::uint16_t> samples, unsigned from, unsigned to) noexcept {
    if (from != to) {
        for (std::uint16_t& sample : samples) {
            sample = static_cast<std::uint16_t>(rescaled(sample, from, to));
        }
    }
}

} // namespace pelpipe::detail
