#include "pasting.hpp"
#include "channels.hpp"
#include "failure.hpp"

#include <pelpipe/bits/copy_bits.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace pelpipe::cli {

void widen(page& picture, multichannel_format format, const limits& allowed) {
    if (picture.bilevel()) {
        require_gray(picture, allowed);
    }
    if (picture.format() != format) {
        picture.image = exact_page(converted(picture.channels(), format, allowed)).image;
    }
}

void take_account_of(page& part, page& whole) {
    whole.rounded = whole.rounded || part.rounded;
    whole.approximated = std::max(whole.approximated, part.approximated);
    whole.tags.merge(part.tags);
    for (finding& found : part.findings) {
        if (std::ranges::count(whole.findings, found.text, &finding::text) == 0) {
            whole.findings.push_back(std::move(found));
        }
    }
}

void paste_pels(page& from, std::size_t from_x, std::size_t from_y, extent size, page& to,
                std::size_t x, std::size_t y, const limits& allowed) {
    if (from.format() != to.format()) {
        // Only a page's sole picture has alpha, and PDF's maxvals divide each other.
        const multichannel_format both{std::max(from.format().channels, to.format().channels),
                                       std::max({from.format().maxval, to.format().maxval, 255U})};
        widen(from, both, allowed);
        widen(to, both, allowed);
    }
    std::vector<std::uint16_t> samples(to.multichannel() ? size.width * to.format().channels : 0);
    for (std::size_t row = 0; row < size.height; ++row) {
        if (to.bilevel()) {
            copy_bits(std::get<bilevel_image>(from.image).row(from_y + row), from_x, size.width,
                      std::get<bilevel_image>(to.image).row(y + row), x);
        } else if (auto* const pels = std::get_if<multichannel_image>(&to.image)) {
            from.channels().crop(from_x, from_y, size).read_row(row, samples);
            check(pels->mutable_view().crop(x, y, size).write_row(row, samples));
        } else {
            std::ranges::copy(
                std::get<gray_image>(from.image).row(from_y + row).subspan(from_x, size.width),
                std::get<gray_image>(to.image).row(y + row).subspan(x).begin());
        }
    }
}

} // namespace pelpipe::cli
