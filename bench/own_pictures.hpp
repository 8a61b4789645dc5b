#pragma once

#include <pelpipe/pipeline/any_picture.hpp>

#include <vector>

namespace pelpipe::bench {

/// The pictures named on the command line. `main` loads them before any race is added.
inline std::vector<any_image>& own_pictures() {
    static std::vector<any_image> pictures;
    return pictures;
}

} // namespace pelpipe::bench
