#include "two_level.hpp"
#include "darkness.hpp"
#include "diffusion.hpp"
#include "pictures.hpp"
#include "thin_lines.hpp"

#include <pelpipe/segmenters/local_binarizer.hpp>

#include <algorithm>

namespace pelpipe::cli {
namespace {

/// `page` has been scaled from a two-level picture of the size `source`.
bilevel_image sharp_print(const darkness& page, extent source) {
    const thin_lines lines{page, source, 1};
    bilevel_image made{page.size()};
    for (std::size_t y = 0; y < page.height(); ++y) {
        const std::span<const float> row = page.row(y);
        for (std::size_t x = 0; x < row.size(); ++x) {
            if (row[x] != 0) {
                const bool black = row[x] >= half_dark;
                made.set(x, y, black != lines.reverses(x, y, black));
            }
        }
    }
    return made;
}

/// A coarse scan is enlarged first, since its tones tell where an edge lies within a pel. A fine
/// one is not reduced, since its thin lines would fade.
bilevel_image find_print(gray_view picture, extent fax) {
    const auto print_of = [](gray_view page) {
        return local_binarizer{}.binarize(multichannel_view::planar({page}, 255));
    };
    if (picture.width() >= fax.width) {
        return print_of(picture);
    }
    // A standard fax's pels are twice as high as they are wide.
    const extent size{fax.width, std::clamp(picture.height(), fax.height, 2 * fax.height)};
    return print_of(as_gray(scaled_darkness(picture, size)));
}

} // namespace

bilevel_image scaled_two_level(bilevel_view picture, extent size) {
    const darkness page = scaled_darkness(picture, size);
    bilevel_image made = sharp_print(page, picture.size());
    if (size.width < picture.width() || size.height < picture.height()) {
        diffuse_pictures(page, scaled_darkness(find_halftones(picture), size), 0, nullptr, made);
    }
    return made;
}

bilevel_image scaled_two_level(gray_view picture, extent size) {
    constexpr float faintest_line = 0.25F; // In a photograph. Less is noise.
    const bilevel_image print = find_print(picture, size);
    bilevel_image made = sharp_print(scaled_darkness(print, size), print.size());
    const photographs found = find_photographs(picture);
    const darkness page = scaled_darkness(found.tones, size);
    const thin_lines lines{page, picture.size(), faintest_line};
    const float paper = 1 - (static_cast<float>(found.paper) / 255);
    diffuse_pictures(page, scaled_darkness(found.map, size), paper, &lines, made);
    return made;
}

} // namespace pelpipe::cli
