#include "pictures.hpp"

#include <pelpipe/segmenters/detail/regions/sheet_layout.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace pelpipe::cli {
namespace {

constexpr std::size_t square_side = 16;

/// What a square of a two-level page holds.
struct texture {
    int changes_across = 0;
    int changes_down = 0;
    int lone_dots = 0; ///< Pels that differ from all eight around them.

    /// Text passes here and there too, but not over a whole area.
    [[nodiscard]] bool may_be_halftone() const {
        constexpr int least_changes = 40; // More than a line across and a line down can make.
        constexpr int least_dots = 4;     // A dither of 1.5%.
        return std::min(changes_across, changes_down) >= least_changes || lone_dots >= least_dots;
    }
};

/// The pels of byte `i`, with one more at each side.
unsigned ten_pels(std::span<const std::uint8_t> row, std::size_t i) {
    const unsigned before = i > 0 ? row[i - 1] & 1U : 0;
    const unsigned after = i + 1 < row.size() ? row[i + 1] >> 7U : 0;
    return (before << 9) | (unsigned{row[i]} << 1) | after;
}

plane<texture> describe_squares(bilevel_view page) {
    plane<texture> squares{
        {((page.width() - 1) / square_side) + 1, ((page.height() - 1) / square_side) + 1}};
    for (std::size_t y = 1; y + 1 < page.height(); ++y) {
        const std::span<const std::uint8_t> row = page.row(y);
        for (std::size_t i = 0; i < row.size(); ++i) {
            const unsigned here = ten_pels(row, i);
            const unsigned above = ten_pels(page.row(y - 1), i);
            if (here == above && (here == 0 || here == 0x3FF)) {
                continue;
            }
            const unsigned below = ten_pels(page.row(y + 1), i);
            const auto differs = [&](unsigned other) { return (here ^ other) & 0x1FEU; };
            unsigned lone = differs(here >> 1) & differs(here << 1);
            for (const unsigned other : {above, below}) {
                lone &= differs(other >> 1) & differs(other) & differs(other << 1);
            }
            texture& square = squares(8 * i / square_side, y / square_side);
            square.changes_across += std::popcount(differs(here >> 1));
            square.changes_down += std::popcount(differs(above));
            square.lone_dots += std::popcount(lone);
        }
    }
    return squares;
}

/// Gives `colour` to every pel that lies within `reach` of one that has it.
bilevel_image spread(const bilevel_image& map, bool colour, std::size_t reach) {
    bilevel_image wider = map;
    for (std::size_t y = 0; y < map.height(); ++y) {
        for (std::size_t x = 0; x < map.width(); ++x) {
            if (map(x, y) != colour) {
                continue;
            }
            for (std::size_t j = std::max(y, reach) - reach; j <= y + reach && j < map.height();
                 ++j) {
                for (std::size_t i = std::max(x, reach) - reach; i <= x + reach && i < map.width();
                     ++i) {
                    wider.set(i, j, colour);
                }
            }
        }
    }
    return wider;
}

namespace regions = detail::regions;

/// A photograph's sky or backdrop passes for paper, but only on a printed page may so dark an area
/// lose its tone. Photographs with such "paper" had 0.4 and more of their area in pictures.
bool shows_paper(const segmentation& classes) {
    constexpr std::uint8_t nearly_white = 200;
    constexpr double least_print = 0.002;
    constexpr double most_print = 0.3;
    constexpr double most_pictures = 0.2;
    const auto share = [](const bilevel_image& mask) {
        return static_cast<double>(detail::layers::count_black(mask)) /
               static_cast<double>(mask.size().area());
    };
    const double print = share(classes.black);
    return classes.paper >= nearly_white ||
           (print >= least_print && print <= most_print && share(classes.gray) <= most_pictures);
}

/// Print in a halftone is hard to read, so a panel of it loses its tint.
void drop_panels(gray_view page, const bilevel_image& marks, std::vector<detail::box>& pictures) {
    const regions::panel_finder<> panels{page, marks};
    std::erase_if(pictures, [&](detail::box each) { return panels.is_panel(each); });
}

/// Small, blurred print joins the picture above or below it. Its rows show paper between the
/// letters.
void drop_captions(regions::sheet_layout<>& layout) {
    constexpr regions::fraction least_paper{1, 8};
    const gray_view page = layout.sheet.evened;
    const regions::panel_finder<> panels{page, layout.marks};
    for (detail::box& picture : layout.pictures) {
        const auto shows_paper = [&](std::size_t y) {
            const auto row = page.row(y).subspan(picture.left, picture.size().width);
            const auto paper =
                std::ranges::count_if(row, [&](int tone) { return layout.found.is_paper(tone); });
            return regions::at_least(static_cast<std::uint64_t>(paper), least_paper, row.size());
        };
        std::size_t top = picture.top;
        std::size_t bottom = picture.bottom;
        while (top < bottom && shows_paper(top)) {
            ++top;
        }
        while (top < bottom && shows_paper(bottom - 1)) {
            --bottom;
        }
        if (top < bottom &&
            panels.is_small_print({picture.left, picture.top, picture.right, top})) {
            picture.top = top;
        }
        if (top < bottom &&
            panels.is_small_print({picture.left, bottom, picture.right, picture.bottom})) {
            picture.bottom = bottom;
        }
    }
}

/// A shadow in a photograph can match dark paper, which becomes white, and so cut it in two.
bilevel_image with_gaps_closed(bilevel_image pictures) {
    const std::size_t reach = std::min<std::size_t>(pictures.width() / 50, 64);
    return detail::layers::shrunk(detail::layers::grown(std::move(pictures), reach), reach);
}

} // namespace

bilevel_image find_halftones(bilevel_view page) {
    const plane<texture> squares = describe_squares(page);
    bilevel_image busy{squares.size()};
    for (std::size_t y = 0; y < busy.height(); ++y) {
        for (std::size_t x = 0; x < busy.width(); ++x) {
            busy.set(x, y, squares(x, y).may_be_halftone());
        }
    }
    // Patches of under three squares go, and what is left gets a rim of one.
    return spread(spread(busy, false, 1), true, 2);
}

photographs find_photographs(gray_view page) {
    regions::even_page even = regions::take_as_even(page);
    if (std::optional<regions::sheet_layout<>> layout = regions::find_layout(page, even)) {
        drop_panels(layout->sheet.evened, layout->marks, layout->pictures);
        drop_captions(*layout);
        if (layout->sheet.negative) {
            return {with_gaps_closed(layout->gray()), gray_image{page}};
        }
        return {layout->gray(), std::move(layout->sheet.evened),
                static_cast<std::uint8_t>(layout->found.paper)};
    }
    if (!shows_paper(even.classes)) {
        even = regions::one_picture(page.size());
    }
    if (!even.pictures.empty()) {
        drop_panels(page, local_binarizer{}.binarize(multichannel_view::planar({page}, 255)),
                    even.pictures);
        regions::paint_boxes(even.pictures, even.classes.gray);
    }
    return {std::move(even.classes.gray), gray_image{page}, even.classes.paper};
}

} // namespace pelpipe::cli
