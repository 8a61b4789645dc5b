#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <cstddef>
#include <cstdint>

/// Pages that mix print and photographs.
namespace pelpipe::support {

/// A two-level page in two tones of gray.
gray_image printed(const bilevel_image& page, std::uint8_t ink = 0, std::uint8_t paper = 255);

/// `page` with `picture` laid over it, its top left pel at (x, y).
gray_image with_picture(gray_image page, const gray_image& picture, std::size_t x, std::size_t y);

/// Adds Gaussian noise, and clips.
gray_image with_noise(gray_image page, double variance, std::uint64_t seed);

/// The runs of set pels in all the rows.
std::size_t count_segments(const bilevel_image& mask);
std::size_t count_set_pels(const bilevel_image& mask);

} // namespace pelpipe::support
