#pragma once

#include <pelpipe/core/detail/box.hpp>
#include <pelpipe/segmenters/detail/ink/colours.hpp>
#include <pelpipe/segmenters/detail/regions/cells.hpp>
#include <pelpipe/segmenters/detail/regions/tones.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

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
};

/// A patch that the page does not fill repeats the last pels.
inline patch describe_patch(colour_view page, place at) noexcept {
    constexpr std::size_t half = patch_side / 2;
    patch found;
    std::array<std::array<int, 4>, 3> quarters{}; // Each channel's sums.
    for (std::size_t y = 0; y < patch_side; ++y) {
        const auto row = page.row(std::min((at.y * patch_side) + y, page.height() - 1));
        for (std::size_t x = 0; x < patch_side; ++x) {
            const rgb& pel = row[std::min((at.x * patch_side) + x, row.size() - 1)];
            for (std::size_t c = 0; c < pel.size(); ++c) {
                quarters[c][(2 * (y / half)) + (x / half)] += pel[c];
                found.least[c] = std::min(found.least[c], pel[c]);
                found.most[c] = std::max(found.most[c], pel[c]);
            }
        }
    }
    found.mean = colour_from([&](std::size_t c) {
        return (quarters[c][0] + quarters[c][1] + quarters[c][2] + quarters[c][3] + 8) / 16;
    });
    for (std::size_t i = 0; i < 4; ++i) {
        const rgb quarter = colour_from([&](std::size_t c) { return (quarters[c][i] + 2) / 4; });
        found.unevenness =
            std::max(found.unevenness, static_cast<std::uint8_t>(difference(quarter, found.mean)));
    }
    return found;
}

inline plane<patch> describe_patches(colour_view page) {
    plane<patch> patches{grid_of(page.size(), patch_side)};
    for_each_place(patches.size(),
                   [&](place at) { patches(at.x, at.y) = describe_patch(page, at); });
    return patches;
}

/// The unevenness of bare paper, which even a page of dense print has in a quarter of its patches.
inline int grain_of(const plane<patch>& patches) noexcept {
    regions::tone_histogram unevenness;
    for (const patch& each : patches.pels()) {
        unevenness.add(each.unevenness);
    }
    return unevenness.percentile(25);
}

} // namespace pelpipe::detail::ink
