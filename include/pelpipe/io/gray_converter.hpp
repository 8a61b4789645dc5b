#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// What a file held that an 8-bit gray picture does not.
struct dropped_detail {
    bool colour = false;
    bool depth = false; ///< Some sample lay between two of the 256 levels.

    [[nodiscard]] constexpr bool any() const noexcept { return colour || depth; }
};

/// Turns a file's pels into 8-bit gray: colour by the weights of ITU-R BT.601, alpha over white.
class gray_converter {
public:
    /// A pel has 1 to 4 `channels` (gray, gray and alpha, RGB, RGBA), each from 0 to `maxval`.
    constexpr gray_converter(unsigned channels, std::uint16_t maxval) noexcept
        : channels_(channels), maxval_(maxval != 0 ? maxval : 1) {}

    /// `samples` holds the channels of each pel of `row` in turn.
    constexpr void convert(std::span<const std::uint16_t> samples,
                           std::span<std::uint8_t> row) noexcept {
        if (channels_ == 1 && maxval_ == white) {
            std::transform(samples.data(), samples.data() + row.size(), row.data(),
                           [](std::uint16_t sample) { return static_cast<std::uint8_t>(sample); });
            return;
        }
        for (std::size_t x = 0; x < row.size(); ++x) {
            row[x] = gray_of(samples.data() + (x * channels_));
        }
    }

    [[nodiscard]] constexpr dropped_detail dropped() const noexcept { return dropped_; }

    /// Whether any pel so far was less than opaque.
    [[nodiscard]] constexpr bool saw_transparency() const noexcept { return saw_transparency_; }

private:
    static constexpr std::uint32_t white = 255;

    constexpr std::uint8_t gray_of(const std::uint16_t* pel) noexcept {
        const std::uint32_t alpha = channels_ % 2 == 0 ? pel[channels_ - 1] : maxval_;
        std::uint32_t level = pel[0];
        if (channels_ >= 3 && (pel[0] != pel[1] || pel[0] != pel[2])) {
            dropped_.colour = dropped_.colour || alpha != 0;
            level = ((299U * pel[0]) + (587U * pel[1]) + (114U * pel[2]) + 500) / 1000;
        }
        if (alpha != maxval_) {
            saw_transparency_ = true;
            level = maxval_ - ((((maxval_ - level) * alpha) + (maxval_ / 2)) / maxval_);
        }
        const std::uint32_t gray = ((level * white) + (maxval_ / 2)) / maxval_;
        dropped_.depth = dropped_.depth || ((gray * maxval_) + (white / 2)) / white != level;
        return static_cast<std::uint8_t>(gray);
    }

    unsigned channels_;
    std::uint32_t maxval_;
    dropped_detail dropped_;
    bool saw_transparency_ = false;
};

} // namespace pelpipe
