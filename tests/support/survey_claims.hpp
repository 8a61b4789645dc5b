#pragma once

#include <array>
#include <string_view>

namespace pelpipe::support {

/// What the survey reports for a coder of gray pictures.
struct survey_claim {
    std::string_view alias;
    std::string_view reported;
    double bits_per_pel = 0; ///< The top of its range; 0 if it gives no rate.
};

/// Where the survey does not say what a ratio is measured against, that is 6-bit PCM.
inline constexpr std::array<survey_claim, 35> survey_claims{{
    {"pcm", "6 bits", 6},
    {"pcm-log", "5 bits", 5},
    {"roberts", "3 bits", 3},
    {"pcm-filtered", "4 bits", 4},
    {"pcm-noise-feedback", "4 bits", 4},
    {"pcm-random-scan", "as `pcm`", 6},
    {"pcm-half-rate", "", 0},
    {"pcm-gray-code", "as `pcm`", 6},
    {"pcm-huffman", "nearly `pcm`", 6},
    {"schreiber-conditional", "mean entropy 2.62", 2.62},
    {"dpcm", "near the conditional entropy", 2.62},
    {"harrison-above", "", 0},
    {"harrison-slope", "", 0},
    {"harrison-planar", "", 0},
    {"harrison-circular", "", 0},
    {"oneal", "3:2", 4},
    {"graham-dpcm", "3 bits; entropy 2.1 to 2.64", 3},
    {"graham-alternate", "3 bits", 3},
    {"oliver", "entropy 2.918", 2.918},
    {"kretzmer-two-band", "2:1 on 7 bits", 7.0 / 2},
    {"kretzmer-four-band", "less than 2:1 on 7 bits", 7.0 / 2},
    {"cherry", "3 to 6:1 on 7 bits", 7.0 / 3},
    {"kubba", "none; Wyle has 4:1", 6.0 / 4},
    {"gouriet", "3.1:1 in practice", 6 / 3.1},
    {"newell-geddes", "3.1:1", 6 / 3.1},
    {"schreiber-knapp", "4:1", 6.0 / 4},
    {"synthetic-highs", "4:1", 6.0 / 4},
    {"julesz", "2.4:1 on 7 bits; entropy 2.35", 7 / 2.4},
    {"gabor-hill", "half of `julesz`", 7 / 2.4 / 2},
    {"graham-contour", "3.8 to 22.7:1", 6 / 3.8},
    {"graham-contour-laplacian", "2.2 times the points", 6 / 3.8},
    {"cunningham-3x3", "6:1", 6.0 / 6},
    {"cunningham-5x5", "9:1", 6.0 / 9},
    {"fourier-mask", "4:1", 6.0 / 4},
    {"fourier-energy", "4:1", 6.0 / 4},
}};

} // namespace pelpipe::support
