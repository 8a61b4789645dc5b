#pragma once

#include "corpora.hpp"

#include <pelpipe/core/multichannel_image.hpp>
#include <pelpipe/pipeline/any_picture.hpp>

#include <variant>
#include <vector>

namespace pelpipe::bench {

/// The pictures named on the command line. `main` loads them before any race is added.
inline std::vector<any_image>& own_pictures() {
    static std::vector<any_image> pictures;
    return pictures;
}

/// The same with all their channels and bits.
inline std::vector<multichannel_image>& own_exact_pictures() {
    static std::vector<multichannel_image> pictures;
    return pictures;
}

/// Those of one type.
template <std::copyable Image>
std::vector<Image> own_corpus() {
    std::vector<Image> pictures;
    for (const any_image& picture : own_pictures()) {
        if (const auto* const fitting = std::get_if<Image>(&picture)) {
            pictures.push_back(*fitting);
        }
    }
    return pictures;
}

/// `own_exact_pictures`, or if there are none, the photographs.
inline std::vector<multichannel_image> exact_corpus() {
    std::vector<multichannel_image> pictures = own_exact_pictures();
    if (pictures.empty()) {
        for (const gray_image& photo : photo_corpus()) {
            pictures.push_back(
                *multichannel_image::copy_of(multichannel_view::planar({photo.view()}, 255)));
        }
    }
    return pictures;
}

} // namespace pelpipe::bench
