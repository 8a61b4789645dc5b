#pragma once

#include "workloads.hpp"

#include <concepts>
#include <string>

namespace pelpipe::bench {

/// Loads the pictures of a PNM file.
void add_own_pictures(const std::string& path);

/// The user's pictures of each kind; without any pictures, the CCITT pages and the photographs.
std::vector<bilevel_image> own_bilevel_corpus();
std::vector<gray_image> own_gray_corpus();

/// Whether there are pictures of this kind. The first call for each kind adds its peer.
bool open_own_race(bool bilevel);

/// Enters a pipeline, with any run-time values, against libtiff or CharLS.
template <picture_coder Pipeline>
void add_own(const std::string& name, const Pipeline& chain = {}) {
    constexpr bool bilevel = std::same_as<image_for<Pipeline>, bilevel_image>;
    corpus<image_for<Pipeline>> load;
    if constexpr (bilevel) {
        load = own_bilevel_corpus;
    } else {
        load = own_gray_corpus;
    }
    if (open_own_race(bilevel)) {
        const std::string race = bilevel ? "own-bilevel" : "own-gray";
        add_entrant(race + "/encode", name, 0, encoding(load, chain));
        add_entrant(race + "/decode", name, 0, decoding(load, chain));
    }
}

} // namespace pelpipe::bench
