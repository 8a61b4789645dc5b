#include "workloads.hpp"

#include <pelpipe/presets/johnsen.hpp>

#include <string>

namespace pelpipe::bench {
namespace {

/// A fax page covered with the photographs side by side, so that it has their detail everywhere.
gray_image gray_page(extent size, std::size_t first_photo) {
    const std::vector<gray_image> photos = photo_corpus();
    gray_image page{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0, i = first_photo; x < size.width; ++i) {
            const gray_image& photo = photos[i % photos.size()];
            const std::size_t count = std::min(photo.width(), size.width - x);
            std::ranges::copy(photo.row(y % photo.height()).first(count), &page(x, y));
            x += count;
        }
    }
    return page;
}

std::vector<bilevel_image> dithered_pages(extent size, const any_dither_matrix& matrix) {
    return {ordered_dither(gray_page(size, 0), matrix), ordered_dither(gray_page(size, 2), matrix)};
}

std::vector<bilevel_image> fax_pages() { return dithered_pages({1728, 2376}, bayer<4>); }

/// Reordering is to add no more than a quarter to the time of the coder.
constexpr double four_fifths = 0.8;

/// The peer makes the same code from pages that are reordered already.
template <class Orderer, coder Coder>
void add_races(const std::string& name, pipeline<reorder<Orderer>, Coder> chain,
               const corpus<bilevel_image>& plain = fax_pages) {
    // Choosing a reordering codes samples of the page several times, so it has no target.
    constexpr bool chooses = std::same_as<Orderer, estimated_dither<Coder>>;
    const corpus<bilevel_image> reordered = [=] {
        std::vector<bilevel_image> pages;
        for (const bilevel_image& page : plain()) {
            if constexpr (chooses) {
                bit_writer counter;
                Orderer{}.train(page, counter).reorder(page, pages.emplace_back(page.size()));
            } else {
                Orderer{}.reorder(page, pages.emplace_back(page.size()));
            }
        }
        return pages;
    };
    add_peer(name + "/encode", "its-coder", encoding<Coder>(reordered));
    add_entrant(name + "/encode", "whole", chooses ? 0 : four_fifths, encoding(plain, chain));
    add_peer(name + "/decode", "its-coder", decoding<Coder>(reordered));
    add_entrant(name + "/decode", "whole", four_fifths, decoding(plain, chain));
}

const races dither{[] {
    add_races("johnsen-runs-4x4", johnsen::runs_4x4{});
    add_races("johnsen-runs-2x8", johnsen::runs_2x8{});
    add_races("johnsen-read-4x4", johnsen::read_4x4{});
    add_races("johnsen-read-8x2", johnsen::read_8x2{});
    add_races("johnsen-read-16x1", johnsen::read_16x1{});
    add_races("johnsen-read-16x1-snake", johnsen::read_16x1_snake{});
    add_races("johnsen-read-16x1-snake-ragged", johnsen::read_16x1_snake{},
              [] { return dithered_pages({1701, 2339}, bayer<4>); });
    add_races("johnsen-read-16x4-bayer8", johnsen::read_16x4_bayer8{},
              [] { return dithered_pages({1728, 2376}, bayer<8>); });
    add_races("johnsen-adaptive", johnsen::adaptive{});
    add_races("judice-interleave-1d", judice::interleave_1d{});
    add_races("judice-interleave-2d", judice::interleave_2d{});
    add_races("judice-interleave-2d-read", judice::interleave_2d_read{});
    add_races("judice-fourth-line", judice::fourth_line{});
}};

} // namespace
} // namespace pelpipe::bench
