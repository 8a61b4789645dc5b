#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

namespace pelpipe::cli {

/// How much of each pel is ink: 0 is white and 1 is black.
using darkness = plane<float>;

/// A little under a half, so that rounding does not decide for a pel that is half covered.
inline constexpr float half_dark = 0.499F;

/// The picture at another size. A pel is the mean of the area that it covers, so a thin line keeps
/// all its ink. Along a side that grows, it is interpolated between the two nearest pels.
darkness scaled_darkness(bilevel_view picture, extent size);
darkness scaled_darkness(gray_view picture, extent size);

gray_image as_gray(const darkness& page);

} // namespace pelpipe::cli
