#include "corpora.hpp"

#include <pelpipe/filters/ordered_dither.hpp>
#include <support/corpus.hpp>

#include <stdexcept>

namespace pelpipe::bench {

std::vector<bilevel_image> ccitt_corpus() {
    if (support::ccitt_pages().empty()) {
        throw std::runtime_error("the CCITT pages (jbigkit-testdata) are missing");
    }
    return support::ccitt_pages();
}

std::vector<gray_image> photo_corpus() {
    std::vector<gray_image> photos;
    photos.reserve(support::photo_names.size());
    for (const std::string_view name : support::photo_names) {
        photos.push_back(support::photo(name));
    }
    return photos;
}

std::vector<bilevel_image> halftone_corpus() {
    std::vector<bilevel_image> pages;
    for (const gray_image& photo : photo_corpus()) {
        gray_image large{{2 * photo.width(), 2 * photo.height()}};
        for (std::size_t y = 0; y < large.height(); ++y) {
            for (std::size_t x = 0; x < large.width(); ++x) {
                large(x, y) = photo(x / 2, y / 2);
            }
        }
        pages.push_back(ordered_dither(large));
    }
    return pages;
}

std::vector<bilevel_image> fine_corpus() {
    std::vector<bilevel_image> pages;
    for (const bilevel_image& page : ccitt_corpus()) {
        bilevel_image& large =
            pages.emplace_back(extent{page.width() * 3 / 2, page.height() * 3 / 2});
        for (std::size_t y = 0; y < large.height(); ++y) {
            for (std::size_t x = 0; x < large.width(); ++x) {
                large.set(x, y, page(x * 2 / 3, y * 2 / 3));
            }
        }
    }
    return pages;
}

std::vector<bilevel_image> blank_corpus() { return {8, bilevel_image{{1728, 2376}}}; }

std::vector<bilevel_image> strip_corpus() {
    std::vector<bilevel_image> strips;
    for (const bilevel_image& page : ccitt_corpus()) {
        for (std::size_t x = 128; x + 64 <= page.width(); x += 256) {
            strips.emplace_back(
                bilevel_view{page.data() + (x / 8), {64, page.height()}, page.stride()});
        }
    }
    return strips;
}

} // namespace pelpipe::bench
