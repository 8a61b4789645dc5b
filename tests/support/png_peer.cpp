#include "png_peer.hpp"

#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <limits>

namespace pelpipe::support {
namespace {

std::size_t written_size(const gray_image& picture, int filters, int strategy, int level) {
    std::size_t size = 0;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(
        png, &size,
        [](png_structp self, png_bytep /*bytes*/, std::size_t count) {
            *static_cast<std::size_t*>(png_get_io_ptr(self)) += count;
        },
        [](png_structp /*self*/) {});
    png_set_IHDR(png, info, static_cast<png_uint_32>(picture.width()),
                 static_cast<png_uint_32>(picture.height()), 8, PNG_COLOR_TYPE_GRAY,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, filters);
    png_set_compression_strategy(png, strategy);
    png_set_compression_level(png, level);
    png_write_info(png, info);
    for (std::size_t y = 0; y < picture.height(); ++y) {
        png_write_row(png, picture.row(y).data());
    }
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    return size;
}

} // namespace

std::size_t png_size(const gray_image& picture) {
    return written_size(picture, PNG_ALL_FILTERS, Z_FILTERED, Z_DEFAULT_COMPRESSION);
}

std::size_t smallest_png_size(const gray_image& picture) {
    std::size_t least = std::numeric_limits<std::size_t>::max();
    int best = PNG_ALL_FILTERS;
    for (const int filters : {PNG_FILTER_NONE, PNG_FILTER_SUB, PNG_FILTER_UP, PNG_FILTER_AVG,
                              PNG_FILTER_PAETH, PNG_ALL_FILTERS}) {
        const std::size_t size = written_size(picture, filters, Z_RLE, Z_BEST_COMPRESSION);
        best = size < least ? filters : best;
        least = std::min(least, size);
    }
    for (const int strategy : {Z_DEFAULT_STRATEGY, Z_FILTERED}) {
        least = std::min(least, written_size(picture, best, strategy, Z_BEST_COMPRESSION));
    }
    return least;
}

} // namespace pelpipe::support
