#include "precondition.hpp"

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/core/psnr.hpp>

namespace preconditions::view_cases {

using namespace pelpipe;

template <std::size_t X, std::size_t Y>
bool crops() {
    const gray_image picture{{4, 4}};
    return picture.view().crop(X, Y, {2, 2}).width() == 2;
}
const precondition crop_too_wide{"crop_too_wide", "the crop does not lie inside", crops<3, 2>,
                                 crops<2, 2>};
const precondition crop_too_low{"crop_too_low", "the crop does not lie inside", crops<2, 3>,
                                crops<2, 2>};

template <std::size_t First, std::size_t Count>
bool takes_rows() {
    const bilevel_image page{{8, 4}};
    return page.view().rows(First, Count).height() == Count;
}
const precondition rows_too_many{"rows_too_many", "the rows do not lie inside", takes_rows<1, 4>,
                                 takes_rows<1, 3>};
const precondition rows_after_the_last{"rows_after_the_last", "the rows do not lie inside",
                                       takes_rows<4, 1>, takes_rows<4, 0>};

template <int Width, int Height>
bool copies_into() {
    bilevel_image from{{16, 4}};
    from.set(15, 3, true);
    bilevel_image to{{Width, Height}};
    copy_pels(from, to);
    return to(15, 3);
}
const precondition copy_into_shorter{"copy_into_shorter", "views of different sizes",
                                     copies_into<16, 3>, copies_into<16, 5>};
const precondition copy_into_wider{"copy_into_wider", "views of different sizes",
                                   copies_into<17, 4>, copies_into<16, 4>};

template <class Image, int Height>
bool compares() {
    return psnr(Image{{8, 4}}, Image{{8, Height}}) > 0;
}
const precondition psnr_of_gray{"psnr_of_gray", "pictures of different sizes",
                                compares<gray_image, 3>, compares<gray_image, 4>};
const precondition psnr_of_bilevel{"psnr_of_bilevel", "pictures of different sizes",
                                   compares<bilevel_image, 3>, compares<bilevel_image, 4>};

template <int Rows>
struct four_levels {
    static extent size() { return {2, Rows}; }
    static std::span<const std::uint16_t> levels() { return bayer<2>.levels(); }
    static bool converts() { return any_dither_matrix{four_levels{}}.size() == size(); }
};
const precondition matrix_lacks_levels{"matrix_lacks_levels", "fewer levels than cells",
                                       four_levels<3>::converts, four_levels<2>::converts};

} // namespace preconditions::view_cases
