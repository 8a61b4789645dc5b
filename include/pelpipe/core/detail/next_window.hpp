#pragma once

#include <pelpipe/core/sample_window.hpp>

namespace pelpipe::detail {

/// The window of the pel that will be coded next, for a coder that has `expect` to take it. It is
/// told before the predictor learns from the last pel, which gives the cache time to fetch.
struct next_window {
    sample_window window;
};

} // namespace pelpipe::detail
