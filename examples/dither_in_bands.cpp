// Sends a dithered picture through a stock Group 4 coder and back, a band of lines at a time.
// Neither end holds more than one band, however long the page.

#include <pelpipe/presets/johnsen.hpp>

#include <cstdio>

namespace {

using namespace pelpipe;

constexpr extent page{1728, 2400};

/// Stands in for a scanner.
bilevel_image scan(std::size_t top, std::size_t lines) {
    gray_image band{extent{page.width, lines}};
    for (std::size_t y = 0; y < lines; ++y) {
        for (std::size_t x = 0; x < page.width; ++x) {
            band(x, y) = static_cast<std::uint8_t>(x * (top + y) / 4096);
        }
    }
    return ordered_dither(band);
}

} // namespace

int main() {
    const auto bands = tiled<level_strips<1>, bayer<4>>{}.for_width(page.width);
    const std::size_t lines = bands.band_height();

    vector_sink sent;
    bit_writer out{sent};
    fax_encoder encoder{page.width, {mmr::format}, out};
    for (std::size_t top = 0; top < page.height; top += lines) {
        bilevel_image band = scan(top, lines);
        bands.reorder(band, band);
        for (std::size_t y = 0; y < lines; ++y) {
            encoder.put_row(band.row(y));
        }
    }
    encoder.finish();
    if (!out.finish()) {
        return 1;
    }

    fax_decoder decoder{page.width, {mmr::format}};
    decoder.feed(sent.bytes);
    decoder.finish();
    bilevel_image band{extent{page.width, lines}};
    for (std::size_t top = 0; top < page.height; top += lines) {
        for (std::size_t y = 0; y < lines; ++y) {
            if (!decoder.next_row(band.row(y))) {
                return 1;
            }
        }
        bands.restore(band, band);
        if (band != scan(top, lines)) {
            return 1;
        }
    }
    std::printf("%zu bytes, %zu lines at a time\n", sent.bytes.size(), lines);
}
