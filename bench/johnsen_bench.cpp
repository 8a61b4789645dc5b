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

/// The peer is the coder on the reordered pages, so a quarter of its time is a ratio of 4.
template <picture_orderer Orderer, coder Coder>
void add_races(const std::string& name, const corpus<bilevel_image>& plain,
               const std::function<Orderer()>& make) {
    const corpus<bilevel_image> reordered = [=] {
        std::vector<bilevel_image> pages;
        for (const bilevel_image& page : plain()) {
            make().reorder(page, pages.emplace_back(page.size()));
        }
        return pages;
    };
    const auto moving = [=](bool forward) -> prepare {
        return [=]() -> workload {
            const auto pages = forward ? plain() : reordered();
            bilevel_image target{pages.front().size()};
            const auto move = [=, orderer = make()](bilevel_view from, mutable_bilevel_view to) {
                forward ? orderer.reorder(from, to) : orderer.restore(from, to);
            };
            move(pages.front(), target);
            expect(target == (forward ? reordered() : plain()).front(), "the pels are misplaced");
            return {total_pels(pages), [=]() mutable {
                        for (const bilevel_image& page : pages) {
                            move(page, target);
                        }
                    }};
        };
    };
    add_peer(name + "/encode", "coding", encoding<Coder>(reordered));
    add_entrant(name + "/encode", "reordering", 4, moving(true));
    add_peer(name + "/decode", "decoding", decoding<Coder>(reordered));
    add_entrant(name + "/decode", "restoring", 4, moving(false));
}

template <picture_orderer Orderer, coder Coder>
void add_races(const std::string& name, pipeline<reorder<Orderer>, Coder> /*alias*/,
               const corpus<bilevel_image>& plain = fax_pages) {
    add_races<Orderer, Coder>(name, plain, [] { return Orderer{}; });
}

/// Choosing the reordering codes samples of the page several times, so it has no target.
void add_adaptive_races() {
    add_races<detail::dither_choice, mmr>("johnsen-adaptive", fax_pages, [] {
        bit_writer counter;
        return estimated_dither<mmr>{}.train(fax_pages().front(), counter);
    });
    add_entrant("johnsen-adaptive/encode", "choosing", 0, []() -> workload {
        const auto pages = fax_pages();
        return {total_pels(pages), [=] {
                    bit_writer counter;
                    for (const bilevel_image& page : pages) {
                        benchmark::DoNotOptimize(estimated_dither<mmr>{}.train(page, counter));
                    }
                }};
    });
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
    add_adaptive_races();
    add_races("judice-interleave-1d", judice::interleave_1d{});
    add_races("judice-interleave-2d", judice::interleave_2d{});
    add_races("judice-interleave-2d-read", judice::interleave_2d_read{});
    add_races("judice-fourth-line", judice::fourth_line{});
}};

} // namespace
} // namespace pelpipe::bench
