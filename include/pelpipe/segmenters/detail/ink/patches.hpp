#pragma once

#include <pelpipe/core/detail/box.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/colours.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <utility>

/// A colour page as a grid of patches, small enough to fit between lines of print.
namespace pelpipe::detail::ink {

using regions::for_each_around;
using regions::for_each_component;
using regions::for_each_place;
using regions::place;

inline constexpr std::size_t patch_side = 4;

/// How many squares of `side` pels cover the page.
constexpr extent grid_of(extent page, std::size_t side) noexcept {
    return {(page.width + side - 1) / side, (page.height + side - 1) / side};
}

/// The pels of one of them. Those at the right and the bottom of the page may be cut short.
constexpr box square_at(extent page, std::size_t side, place at) noexcept {
    return {at.x * side, at.y * side, std::min((at.x + 1) * side, page.width),
            std::min((at.y + 1) * side, page.height)};
}

template <std::invocable<std::size_t, std::size_t> Visit>
void for_each_pel(box part, Visit visit) {
    for (std::size_t y = part.top; y < part.bottom; ++y) {
        for (std::size_t x = part.left; x < part.right; ++x) {
            visit(x, y);
        }
    }
}

struct patch {
    rgb mean{};
    rgb least = white; ///< Of each channel.
    rgb most{};
    /// How far the mean of a quarter lies from the whole's, at most. Unlike the range, it is
    /// little raised by noise.
    std::uint8_t unevenness = 0;

    struct extremes {
        rgb ground;
        rgb mark;
    };

    /// On a ground of about this colour. A mark pulls the mean its own way, so the ground is the
    /// extreme on the other side.
    [[nodiscard]] extremes extremes_on(rgb colour) const noexcept {
        extremes found{most, least};
        for (std::size_t c = 0; c < colour.size(); ++c) {
            if (mean[c] >= colour[c]) {
                std::swap(found.ground[c], found.mark[c]);
            }
        }
        return found;
    }
};

/// The rows of a patch, each its 12 samples. With 16, compilers turn the loops into vector code.
using patch_rows = std::array<std::array<std::uint8_t, 16>, patch_side>;

/// A patch that the page does not fill repeats the last pels.
inline patch_rows rows_of(colour_view page, place at) noexcept {
    const box square = square_at(page.size(), patch_side, at);
    patch_rows rows{};
    for (std::size_t y = 0; y < patch_side; ++y) {
        const rgb* const pels = &page(square.left, std::min(square.top + y, square.bottom - 1));
        const std::size_t width = square.right - square.left;
        if (width == patch_side) {
            std::memcpy(rows[y].data(), pels, patch_side * sizeof(rgb));
            continue;
        }
        for (std::size_t x = 0; x < patch_side; ++x) {
            std::memcpy(&rows[y][x * sizeof(rgb)], &pels[std::min(x, width - 1)], sizeof(rgb));
        }
    }
    return rows;
}

inline patch describe_patch(const patch_rows& rows) noexcept {
    // First down each column, for the whole and for its two halves.
    std::array<std::uint8_t, 16> least;
    std::array<std::uint8_t, 16> most;
    std::array<std::uint16_t, 16> upper;
    std::array<std::uint16_t, 16> lower;
    for (std::size_t i = 0; i < least.size(); ++i) {
        least[i] = lesser(lesser(rows[0][i], rows[1][i]), lesser(rows[2][i], rows[3][i]));
        most[i] = greater(greater(rows[0][i], rows[1][i]), greater(rows[2][i], rows[3][i]));
        upper[i] = static_cast<std::uint16_t>(rows[0][i] + rows[1][i]);
        lower[i] = static_cast<std::uint16_t>(rows[2][i] + rows[3][i]);
    }
    // Then across. The next pel's sample is 3 further on.
    patch found;
    std::array<std::array<int, 4>, 3> misses; // For each channel and quarter.
    for (std::size_t c = 0; c < misses.size(); ++c) {
        found.least[c] = lesser(lesser(least[c], least[c + 3]), lesser(least[c + 6], least[c + 9]));
        found.most[c] = greater(greater(most[c], most[c + 3]), greater(most[c + 6], most[c + 9]));
        const std::array quarters{upper[c] + upper[c + 3], upper[c + 6] + upper[c + 9],
                                  lower[c] + lower[c + 3], lower[c + 6] + lower[c + 9]};
        const int mean = (quarters[0] + quarters[1] + quarters[2] + quarters[3] + 8) >> 4;
        found.mean[c] = static_cast<std::uint8_t>(mean);
        for (std::size_t i = 0; i < quarters.size(); ++i) {
            misses[c][i] = std::abs(((quarters[i] + 2) >> 2) - mean);
        }
    }
    int unevenness = 0;
    for (std::size_t i = 0; i < misses[0].size(); ++i) {
        unevenness = std::max(unevenness, difference(misses[0][i], misses[1][i], misses[2][i]));
    }
    found.unevenness = static_cast<std::uint8_t>(unevenness);
    return found;
}

template <compiled = compiled::on_use>
plane<patch> describe_patches(colour_view page) {
    plane<patch> patches{grid_of(page.size(), patch_side)};
    for_each_place(patches.size(),
                   [&](place at) { patches(at.x, at.y) = describe_patch(rows_of(page, at)); });
    return patches;
}

/// The unevenness of bare paper, which even a page of dense print has in a quarter of its patches.
template <compiled = compiled::on_use>
int grain_of(const plane<patch>& patches) noexcept {
    regions::tone_histogram unevenness;
    for (const patch& each : patches.pels()) {
        unevenness.add(each.unevenness);
    }
    return unevenness.percentile(25);
}

} // namespace pelpipe::detail::ink
