#pragma once

#include <pelpipe/coders/detail/wavelets/lifting.hpp>
#include <pelpipe/core/detail/rescaled.hpp>
#include <pelpipe/core/multichannel_view.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

/// A picture's channels as planes of signed values, scaled to 16 bits. Red, green and blue become
/// lightness, orange and green (YCoCg), of which the last two have little detail.
namespace pelpipe::detail::wavelets {

inline constexpr std::int32_t full_scale = 0xFFFF;
/// One tone of an 8-bit picture.
inline constexpr std::int32_t one_tone = full_scale / 255;

using pel_values = std::array<std::int32_t, multichannel_format::max_channels>;

template <compiled = compiled::on_use>
std::vector<coefficients> components_of(const multichannel_view& picture) {
    const auto [channels, maxval] = picture.format();
    std::vector<coefficients> components(channels);
    for (coefficients& one : components) {
        one = coefficients{picture.size()};
    }
    std::vector<std::uint16_t> row(picture.width() * channels);
    for (std::size_t y = 0; y < picture.height(); ++y) {
        picture.read_row(y, row);
        for (std::size_t x = 0; x < picture.width(); ++x) {
            pel_values pel{};
            for (std::size_t c = 0; c < channels; ++c) {
                pel[c] = static_cast<std::int32_t>(
                    rescaled(row[(x * channels) + c], maxval, full_scale));
            }
            if (const auto [red, green, blue, alpha] = pel; channels >= 3) {
                pel = {(red + (2 * green) + blue) / 4, (red - blue) / 2,
                       ((2 * green) - red - blue) / 4, alpha};
            }
            for (std::size_t c = 0; c < channels; ++c) {
                components[c](x, y) = pel[c];
            }
        }
    }
    return components;
}

/// The reverse. Values beyond black or white are clipped.
template <compiled = compiled::on_use>
status write_components(const std::vector<coefficients>& components,
                        const mutable_multichannel_view& picture) {
    const auto [channels, maxval] = picture.format();
    std::vector<std::uint16_t> row(picture.width() * channels);
    status done;
    for (std::size_t y = 0; done && y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            pel_values pel{};
            for (std::size_t c = 0; c < channels; ++c) {
                pel[c] = components[c](x, y);
            }
            if (const auto [lightness, orange, green, alpha] = pel; channels >= 3) {
                pel = {lightness + orange - green, lightness + green, lightness - orange - green,
                       alpha};
            }
            for (std::size_t c = 0; c < channels; ++c) {
                const auto clipped = static_cast<unsigned>(std::clamp(pel[c], 0, full_scale));
                row[(x * channels) + c] =
                    static_cast<std::uint16_t>(rescaled(clipped, full_scale, maxval));
            }
        }
        done = picture.write_row(y, row);
    }
    return done;
}

} // namespace pelpipe::detail::wavelets
