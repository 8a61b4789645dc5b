#include "jpeg.hpp"
#include "reader.hpp"

namespace pelpipe::cli {

void read_jpeg_file(const read_context& file) {
    constexpr std::string_view exif{"Exif\0\0", 6};
    jpeg_contents read = read_jpeg(file.bytes, file.wanted.limits);
    for (const jpeg_segment& segment : read.segments) {
        if (segment.data.starts_with(exif)) {
            const std::vector<std::uint8_t> data(segment.data.begin() + exif.size(),
                                                 segment.data.end());
            turn_upright(read.picture, exif_orientation(data), file.wanted.limits);
            break;
        }
    }
    file.found(
        already_decoded(read.components == 1 ? "gray DCT" : "colour DCT", std::move(read.picture)));
}

} // namespace pelpipe::cli
