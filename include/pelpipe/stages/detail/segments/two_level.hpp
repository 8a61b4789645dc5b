#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/find_pel.hpp>
#include <pelpipe/segmenters/segmenter.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>

/// What the coders of mixed pages do alike with the two-level pels.
namespace pelpipe::detail {

/// Classifies a page, and writes its ink and its paper. False if the segmenter is at fault.
template <segmenter Segmenter>
bool segment_page(const Segmenter& rule, gray_view page, segmentation& classes, bit_writer& out) {
    classes = rule.classify(page);
    if (classes.gray.size() != page.size() || classes.black.size() != page.size()) {
        out.fail({errc::invalid_argument, "the segmentation is not the size of the page"});
        return false;
    }
    // A gray pel is never black as well.
    for (std::size_t i = 0; i < classes.black.bytes().size(); ++i) {
        classes.black.bytes()[i] &= static_cast<std::uint8_t>(~classes.gray.bytes()[i]);
    }
    out.put(classes.ink, 8);
    out.put(classes.paper, 8);
    return true;
}

/// A white page with the ink and the paper that `segment_page` wrote.
inline segmentation read_ink_and_paper(bit_reader& in, extent size) {
    segmentation classes{size};
    classes.ink = static_cast<std::uint8_t>(in.get(8));
    classes.paper = static_cast<std::uint8_t>(in.get(8));
    return classes;
}

/// Sets every pel that is not gray.
inline void paint_two_level(const segmentation& classes, mutable_gray_view page) noexcept {
    const std::size_t width = page.width();
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < width;) {
            x = find_pel(classes.gray.row(y), x, width, false);
            const std::size_t end = find_pel(classes.gray.row(y), x, width, true);
            for (bool black = false; x < end; black = !black) {
                const std::size_t change = find_pel(classes.black.row(y), x, end, !black);
                std::memset(&page(x, y), black ? classes.ink : classes.paper, change - x);
                x = change;
            }
        }
    }
}

} // namespace pelpipe::detail
