#include "workloads.hpp"

#include <pelpipe/presets/johnsen.hpp>

#include <string>

namespace pelpipe::bench {
namespace {

/// A fax page covered with the photographs side by side, so that it has their detail everywhere.
bilevel_image dithered_page(extent size, std::size_t first_photo) {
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
    return ordered_dither(page);
}

std::vector<bilevel_image> dithered_pages(extent size) {
    return {dithered_page(size, 0), dithered_page(size, 2)};
}

template <picture_orderer Orderer>
std::vector<bilevel_image> reordered_pages(extent size) {
    std::vector<bilevel_image> pages;
    for (const bilevel_image& page : dithered_pages(size)) {
        Orderer{}.reorder(page, pages.emplace_back(size));
    }
    return pages;
}

using rearrangement = void (*)(bilevel_view, mutable_bilevel_view);

prepare rearranging(const corpus<bilevel_image>& load, const corpus<bilevel_image>& load_expected,
                    rearrangement rearrange) {
    return [=]() -> workload {
        const auto pages = load();
        const auto expected = load_expected();
        bilevel_image target{pages.front().size()};
        for (std::size_t i = 0; i < pages.size(); ++i) {
            rearrange(pages[i], target);
            expect(target == expected[i], "the pels are out of order");
        }
        return {total_pels(pages), [=]() mutable {
                    for (const bilevel_image& page : pages) {
                        rearrange(page, target);
                    }
                }};
    };
}

/// The peer is the alias's own coder on the reordered page, so a quarter of its time is a ratio
/// of 4.
template <picture_orderer Orderer, coder Coder>
void add_races(const std::string& name, pipeline<reorder<Orderer>, Coder> /*alias*/,
               extent size = {1728, 2376}) {
    const corpus<bilevel_image> plain = [=] { return dithered_pages(size); };
    const corpus<bilevel_image> reordered = [=] { return reordered_pages<Orderer>(size); };
    add_peer(name + "/encode", "coding", encoding<Coder>(reordered));
    add_entrant(name + "/encode", "reordering", 4,
                rearranging(plain, reordered, [](bilevel_view from, mutable_bilevel_view to) {
                    Orderer{}.reorder(from, to);
                }));
    add_peer(name + "/decode", "decoding", decoding<Coder>(reordered));
    add_entrant(name + "/decode", "restoring", 4,
                rearranging(reordered, plain, [](bilevel_view from, mutable_bilevel_view to) {
                    Orderer{}.restore(from, to);
                }));
}

const races dither{[] {
    add_races("johnsen-runs-4x4", johnsen::runs_4x4{});
    add_races("johnsen-runs-2x8", johnsen::runs_2x8{});
    add_races("johnsen-read-4x4", johnsen::read_4x4{});
    add_races("johnsen-read-8x2", johnsen::read_8x2{});
    add_races("johnsen-read-16x1", johnsen::read_16x1{});
    add_races("johnsen-read-16x1-snake", johnsen::read_16x1_snake{});
    add_races("johnsen-read-16x1-snake-ragged", johnsen::read_16x1_snake{}, {1701, 2339});
    add_races("judice-interleave-1d", judice::interleave_1d{});
    add_races("judice-interleave-2d", judice::interleave_2d{});
    add_races("judice-interleave-2d-read", judice::interleave_2d_read{});
    add_races("judice-fourth-line", judice::fourth_line{});
}};

} // namespace
} // namespace pelpipe::bench
