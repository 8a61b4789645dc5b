#include "page_builder.hpp"
#include "failure.hpp"

#include <algorithm>
#include <utility>

namespace pelpipe::cli {

page_builder::page_builder(extent size, multichannel_format format, const read_settings& wanted)
    : format_(format),
      exact_(wanted.exact && !wanted.falls_back_on_gray(size, format.bits_per_pel())),
      converter_(format.channels, static_cast<std::uint16_t>(format.maxval)) {
    const multichannel_format held = exact_ ? format : gray_format;
    check(wanted.limits.check(size, held.bits_per_pel()));
    if (held == gray_format) {
        gray_ = gray_image{size, 255};
    } else {
        channels_ = multichannel_image{size, format};
        std::ranges::fill(channels_.samples8(), static_cast<std::uint8_t>(format.maxval));
        std::ranges::fill(channels_.samples16(), static_cast<std::uint16_t>(format.maxval));
    }
}

void page_builder::put(std::size_t x, std::size_t y, std::span<const std::uint16_t> samples) {
    const std::size_t count = samples.size() / format_.channels;
    if (channels_.size().empty()) {
        converter_.convert(samples, gray_.row(y).subspan(x, count));
    } else if (count != 0) {
        check(channels_.mutable_view().crop(x, y, {count, 1}).write_row(0, samples));
    }
}

page page_builder::finish() && {
    if (!exact_) {
        return page_from(std::move(gray_), converter_.dropped(), converter_.saw_transparency());
    }
    return channels_.size().empty() ? page{std::move(gray_)} : exact_page(std::move(channels_));
}

} // namespace pelpipe::cli
