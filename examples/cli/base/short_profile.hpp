#pragma once

#include "page.hpp"

namespace pelpipe::cli {

/// A scanner's ICC profile can be many times the size of a page of layers. Such a one is cut down
/// to its curves and primaries, or left out if it has none. Either is reported as a loss.
void shorten_profile(page& picture);

} // namespace pelpipe::cli
