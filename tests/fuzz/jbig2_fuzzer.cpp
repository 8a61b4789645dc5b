// The input is tried as a JBIG2 file, and as a stream embedded in PDF.
#include "fuzzing.hpp"

#include <support/jbig2_annex_h.hpp>
#include <support/pictures.hpp>

#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/presets/jbig2.hpp>

namespace pelpipe::fuzzing {

namespace {

void draw(const jbig2_page& page) {
    const result<bilevel_image> image = decode_jbig2(page, small_pages);
    require(!image || image->size() == page.size, "a page has its size");
}

} // namespace

void try_input(std::span<const std::uint8_t> input) {
    if (const auto pages = read_jbig2(input)) {
        for (const jbig2_page& page : *pages) {
            draw(page);
        }
    }
    if (const auto page = read_embedded_jbig2(input)) {
        draw(*page);
    }
}

std::vector<std::vector<std::uint8_t>> seeds() {
    const bilevel_image picture = support::strokes({70, 12}, 1);
    const std::vector<std::uint8_t> stream = encode<jbig2>(picture);
    const std::array pages{jbig2_page{picture.size(), {{picture.size(), stream}}, {}}};
    std::vector<std::vector<std::uint8_t>> all{
        {support::jbig2_annex_h.begin(), support::jbig2_annex_h.end()}};
    for (const jbig2_layout& layout :
         {jbig2_layout{}, jbig2_layout{.organisation = jbig2_organisation::random_access},
          jbig2_layout{.organisation = jbig2_organisation::embedded},
          jbig2_layout{.stripe_height = 16}, jbig2_layout{.unknown_lengths = true}}) {
        all.push_back(*write_jbig2(pages, layout));
    }
    return all;
}

} // namespace pelpipe::fuzzing
