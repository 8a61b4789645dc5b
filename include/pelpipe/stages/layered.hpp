#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/core/detail/mid_gray.hpp>
#include <pelpipe/segmenters/segmenter.hpp>
#include <pelpipe/stages/detail/segments/gray_boxes.hpp>
#include <pelpipe/stages/detail/segments/two_level.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// A box of the page, in which each pel that is not gray repeats the last one that is.
inline gray_image gray_layer(gray_view page, bilevel_view gray, box part) {
    gray_image layer{part.size()};
    std::uint8_t held = mid_gray;
    for (std::size_t y = part.top; y < part.bottom; ++y) {
        for (std::size_t x = part.left; x < part.right; ++x) {
            held = gray(x, y) ? page(x, y) : held;
            layer(x - part.left, y - part.top) = held;
        }
        held = layer(0, y - part.top);
    }
    return layer;
}

} // namespace detail

/// Codes a page of print and pictures as layers, with any coders: the map of its gray pels, then
/// its print as one two-level page, then a rectangle around each picture.
template <detail::checked_segmenter Segmenter, coder_of<bit_plane> Print,
          coder_of<sample_plane> Pictures>
struct layered {
    using input = sample_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Segmenter segmenter{};
    [[no_unique_address]] Print print{};
    [[no_unique_address]] Pictures pictures{};

    void encode(gray_view page, bit_writer& out) const {
        segmentation classes;
        if (!detail::segment_page(segmenter, page, classes, out)) {
            return;
        }
        // Each layer has a measure of its own, and their sum would mean nothing.
        double* const total = out.meter_into(nullptr);
        write_layer(classes.gray, out, mmr{});
        write_layer(classes.black, out, print);
        for (const detail::box& part : detail::boxes_around(classes.gray)) {
            pictures.encode(detail::gray_layer(page, classes.gray, part).view(), out);
        }
        out.meter_into(total);
    }

    status decode(bit_reader& in, mutable_gray_view page) const {
        segmentation classes = detail::read_ink_and_paper(in, page.size());
        if (const status done = read_layer(in, classes.gray, mmr{}); !done) {
            return done;
        }
        if (const status done = read_layer(in, classes.black, print); !done) {
            return done;
        }
        for (const detail::box& part : detail::boxes_around(classes.gray)) {
            const status done = pictures.decode(in, page.crop(part.left, part.top, part.size()));
            if (!done || in.overrun()) {
                error failure = done ? in.truncation() : done.error();
                failure.row += part.top;
                return failure;
            }
        }
        detail::paint_two_level(classes, page);
        return {};
    }

private:
    /// A flag bit says whether any pel is set. Only then does the layer follow.
    template <coder_of<bit_plane> Coder>
    static void write_layer(const bilevel_image& layer, bit_writer& out, const Coder& code) {
        const bool used =
            std::ranges::any_of(layer.bytes(), [](std::uint8_t pels) { return pels != 0; });
        out.put(used ? 1 : 0, 1);
        if (used) {
            code.encode(layer.view(), out);
        }
    }

    template <coder_of<bit_plane> Coder>
    static status read_layer(bit_reader& in, bilevel_image& layer, const Coder& code) {
        return in.get(1) == 0 ? status{} : code.decode(in, layer.mutable_view());
    }
};

} // namespace pelpipe
