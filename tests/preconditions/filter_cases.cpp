#include "precondition.hpp"

#include <pelpipe/filters/alternate_lines.hpp>
#include <pelpipe/filters/area_means.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/orderers/interleaved.hpp>

namespace preconditions::filter_cases {

using namespace pelpipe;

/// Enlarges so many samples to a picture of 8 by 4 pels.
template <class Resampler, int Width, int Height>
bool enlarges() {
    const gray_image reduced{{Width, Height}, 9};
    gray_image picture{{8, 4}};
    Resampler::enlarge(reduced.view(), picture.mutable_view());
    return picture(7, 3) == 9;
}
const precondition too_few_means{"too_few_means", "too few means", enlarges<area_means<2>, 3, 2>,
                                 enlarges<area_means<2>, 4, 2>};
const precondition no_means{"no_means", "too few means", enlarges<area_means<2>, 4, 0>,
                            enlarges<area_means<2>, 4, 2>};
const precondition kept_rows_too_few{"kept_rows_too_few", "rows that do not fit",
                                     enlarges<alternate_lines<1>, 8, 1>,
                                     enlarges<alternate_lines<1>, 8, 2>};
const precondition kept_rows_too_narrow{"kept_rows_too_narrow", "rows that do not fit",
                                        enlarges<alternate_lines<1>, 7, 2>,
                                        enlarges<alternate_lines<1>, 8, 2>};

/// Has four levels, whatever its size.
template <int Rows>
struct two_columns {
    static extent size() { return {2, Rows}; }
    static std::span<const std::uint16_t> levels() { return bayer<2>.levels(); }
};

template <int Rows>
bool dithers() {
    const gray_image black{{8, 4}};
    return ordered_dither(black, two_columns<Rows>{})(0, 0);
}
const precondition dither_without_cells{"dither_without_cells", "at least one cell", dithers<0>,
                                        dithers<2>};
const precondition dither_lacks_levels{"dither_lacks_levels", "a level for each", dithers<3>,
                                       dithers<2>};

template <int Rows>
bool interleaves() {
    const interleaved<interleaving::band, two_columns<Rows>{}> orderer;
    return orderer.for_width(8).band_height() == Rows;
}
const precondition interleaving_without_cells{"interleaving_without_cells", "at least one cell",
                                              interleaves<0>, interleaves<2>};
const precondition interleaving_lacks_levels{"interleaving_lacks_levels", "a level for each",
                                             interleaves<3>, interleaves<2>};

} // namespace preconditions::filter_cases
