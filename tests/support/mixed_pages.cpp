#include "mixed_pages.hpp"

#include "pictures.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace pelpipe::support {

gray_image printed(const bilevel_image& page, std::uint8_t ink, std::uint8_t paper) {
    gray_image tones{page.size()};
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            tones(x, y) = page(x, y) ? ink : paper;
        }
    }
    return tones;
}

gray_image with_picture(gray_image page, const gray_image& picture, std::size_t x, std::size_t y) {
    for (std::size_t row = 0; row < picture.height(); ++row) {
        std::ranges::copy(picture.row(row), &page(x, y + row));
    }
    return page;
}

gray_image with_noise(gray_image page, double variance, std::uint64_t seed) {
    // The sum of eight uniform bytes is Gaussian enough, and the same on every platform.
    const double scale = std::sqrt(variance / (8 * (65536 - 1) / 12.0));
    seeded_random random{seed};
    for (std::uint8_t& pel : page.pels()) {
        int sum = -4 * 255;
        std::uint64_t bytes = random.next();
        for (int i = 0; i < 8; ++i, bytes >>= 8) {
            sum += static_cast<int>(bytes & 255);
        }
        pel = static_cast<std::uint8_t>(std::clamp(pel + std::lround(sum * scale), 0L, 255L));
    }
    return page;
}

std::size_t count_segments(const bilevel_image& mask) {
    std::size_t count = 0;
    for (std::size_t y = 0; y < mask.height(); ++y) {
        for (std::size_t x = 0; x < mask.width(); ++x) {
            count += mask(x, y) && (x == 0 || !mask(x - 1, y)) ? 1U : 0U;
        }
    }
    return count;
}

std::size_t count_set_pels(const bilevel_image& mask) {
    std::size_t count = 0;
    for (const std::uint8_t byte : mask.bytes()) {
        count += static_cast<std::size_t>(std::popcount(byte));
    }
    return count;
}

} // namespace pelpipe::support
