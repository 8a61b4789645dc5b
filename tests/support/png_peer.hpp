#pragma once

#include <pelpipe/core/plane.hpp>

#include <cstddef>

namespace pelpipe::support {

/// The bytes of the PNG file that libpng makes with its default settings.
std::size_t png_size(const gray_image& picture);

/// The same with the best of libpng's filters, then the best of zlib's strategies at level 9.
std::size_t smallest_png_size(const gray_image& picture);

} // namespace pelpipe::support
