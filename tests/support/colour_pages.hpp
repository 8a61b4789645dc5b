#pragma once

#include "pictures.hpp"

#include <pelpipe/core/multichannel_image.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::support {

using colour = std::array<int, 3>;

/// Composes a colour page, knows where its print is, and scans it.
class colour_page {
public:
    colour_page(extent size, colour paper) : colours_(size, paper), print_(size) {}

    void box(std::size_t left, std::size_t top, extent size, colour tint) {
        for (std::size_t y = 0; y < size.height; ++y) {
            std::ranges::fill(colours_.row(top + y).subspan(left, size.width), tint);
        }
    }

    /// Lines of letters, each a frame that is open on one side.
    void text(std::size_t left, std::size_t top, extent size, colour ink) {
        constexpr std::size_t width = 13;
        constexpr std::size_t height = 17;
        constexpr std::size_t stroke = 3;
        seeded_random random{left + top};
        for (std::size_t y = top; y + height <= top + size.height; y += height + 11) {
            for (std::size_t x = left; x + width <= left + size.width; x += width + 6) {
                const std::size_t open = random.below(4);
                for (std::size_t i = 0; i < width * height; ++i) {
                    const std::size_t across = i % width;
                    const std::size_t down = i / width;
                    std::array sides{across < stroke, across >= width - stroke, down < stroke,
                                     down >= height - stroke};
                    sides[open] = false;
                    if (sides[0] || sides[1] || sides[2] || sides[3]) {
                        colours_(x + across, y + down) = ink;
                        print_.set(x + across, y + down, true);
                    }
                }
            }
        }
    }

    /// A gray picture, in shades of `white`.
    void picture(std::size_t left, std::size_t top, gray_view tones, colour white) {
        for (std::size_t y = 0; y < tones.height(); ++y) {
            for (std::size_t x = 0; x < tones.width(); ++x) {
                const int tone = tones(x, y);
                colours_(left + x, top + y) = {white[0] * tone / 255, white[1] * tone / 255,
                                               white[2] * tone / 255};
            }
        }
    }

    [[nodiscard]] const bilevel_image& print() const { return print_; }

    /// With blur, grain of up to 3 tones, and `shadow` percent less light at the right edge.
    [[nodiscard]] multichannel_image scanned(int shadow = 0) const {
        const auto [width, height] = colours_.size();
        multichannel_image scan{colours_.size(), {3, 255}};
        seeded_random random{1};
        std::uint8_t* sample = scan.samples8().data();
        for (std::size_t y = 0; y < height; ++y) {
            for (std::size_t x = 0; x < width; ++x) {
                const int light =
                    1000 - static_cast<int>(10 * x * static_cast<unsigned>(shadow) / width);
                const int grain = static_cast<int>(random.below(7)) - 3;
                for (std::size_t c = 0; c < 3; ++c) {
                    const int blurred = (4 * colours_(x, y)[c]) +
                                        colours_(x == 0 ? x : x - 1, y)[c] +
                                        colours_(std::min(x + 1, width - 1), y)[c] +
                                        colours_(x, y == 0 ? y : y - 1)[c] +
                                        colours_(x, std::min(y + 1, height - 1))[c];
                    *sample++ = static_cast<std::uint8_t>(
                        std::clamp((blurred * light / 8000) + grain, 0, 255));
                }
            }
        }
        return scan;
    }

private:
    plane<colour> colours_;
    bilevel_image print_;
};

} // namespace pelpipe::support
