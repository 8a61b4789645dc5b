#pragma once

#include <pelpipe/core/plane.hpp>

#include <cstddef>

namespace pelpipe::support {

/// The bytes of the PNG file that libpng makes with its default settings.
std::size_t png_size(const gray_image& picture);

/// The least over each filter and each zlib strategy, at the highest level.
std::size_t smallest_png_size(const gray_image& picture);

} // namespace pelpipe::support
