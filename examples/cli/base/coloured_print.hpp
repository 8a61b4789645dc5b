#pragma once

#include "page.hpp"

/// Takes a page's colours away, but not the print that only they show. Both report what is lost, as
/// `reduce_to_gray` does, and leave a page of nothing but black and white two-level as it is.
namespace pelpipe::cli {

/// Makes the page two-level, and black where `local_binarizer` finds print.
void reduce_to_print(page& picture);

/// Makes the page gray. Print that differs from its ground in colour more than in lightness, as
/// yellow does from white, gets a tone that differs as much.
void reduce_to_gray_keeping_print(page& picture, const limits& allowed);

} // namespace pelpipe::cli
