#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace pelpipe::support {

/// How our rate on the test photographs stands to the survey's.
enum class standing : std::uint8_t {
    near,    ///< No more than `rate_margin` times it.
    departs, ///< More than that on some of them.
    floor,   ///< The survey's figure is a least rate, which says nothing of the most.
};

inline constexpr double rate_margin = 1.3;

/// What the survey reports for a coder of gray pictures.
struct survey_claim {
    std::string_view alias;
    std::string_view reported;
    double bits_per_pel = 0; ///< The top of its range; 0 if it gives no rate.
    standing ours = standing::near;
};

/// Where the survey does not say what a ratio is measured against, that is 6-bit PCM.
inline constexpr auto survey_claims = std::to_array<survey_claim>({
    {"pcm", "6 bits", 6},
    {"pcm-log", "5 bits", 5},
    {"roberts", "3 bits", 3},
    {"roberts-noise-left-in", "3 bits", 3},
    {"pcm-filtered", "4 bits", 4},
    {"pcm-noise-feedback", "4 bits", 4},
    {"pcm-random-scan", "as `pcm`", 6},
    {"pcm-half-rate", "", 0},
    {"pcm-gray-code", "as `pcm`", 6},
    {"pcm-huffman", "nearly `pcm`", 6},
    {"schreiber-conditional", "mean entropy 2.62", 2.62},
    {"schreiber-second-order", "entropy 1.49 for a simple picture", 0},
    {"dpcm", "near the conditional entropy", 2.62},
    {"harrison-above", "", 0},
    {"harrison-slope", "", 0},
    {"harrison-planar", "", 0},
    {"harrison-circular", "", 0},
    {"oneal", "3:2", 4},
    {"graham-dpcm", "3 bits; entropy 2.1 to 2.64", 3},
    {"graham-alternate", "none; `graham_dpcm` has 3 bits", 3},
    {"oliver", "entropy 2.918", 2.918},
    {"kretzmer-two-band", "2:1 on 7 bits", 7.0 / 2},
    {"kretzmer-four-band-plain", "less than 2:1 on 7 bits", 7.0 / 2, standing::floor},
    {"kretzmer-four-band", "none with Huffman words", 0},
    {"cherry", "3 to 6:1 on 7 bits", 7.0 / 3},
    {"wyle-gray", "2.9:1", 6 / 2.9},
    {"kubba", "", 0},
    {"gouriet-plain", "1/7 of the entropy of independent pels", 0},
    {"newell-geddes-plain", "3.1:1 in bandwidth", 6 / 3.1, standing::departs},
    {"newell-geddes-13", "3.1:1 in bandwidth", 6 / 3.1},
    {"gouriet", "none with `staircase`", 0},
    {"newell-geddes", "3.1:1 in bandwidth, without `staircase`", 6 / 3.1},
    {"schreiber-knapp", "4:1", 6.0 / 4},
    {"newell-geddes-dual", "3:1 in bandwidth", 6.0 / 3},
    {"synthetic-highs", "about as `schreiber_knapp`", 6.0 / 4},
    {"julesz", "2.4:1 on 7 bits; entropy 2.35", 7 / 2.4},
    {"julesz-coarse", "as `julesz`", 7 / 2.4},
    {"julesz-statistical", "2.9:1 on 7 bits", 7 / 2.9},
    {"gabor-hill", "half of `julesz`", 7 / 2.4 / 2},
    {"graham-contour", "3.8 to 22.7:1", 6 / 3.8},
    {"graham-contour-laplacian", "2.2 times the points", 0},
    {"graham-contour-plain", "9 bits a point, not 5.8", 0},
    {"cheydleur-gray", "never tried", 0},
    {"cunningham-3x3", "6:1", 6.0 / 6},
    {"cunningham-5x5", "9:1", 6.0 / 9},
    {"cunningham-5x5-modified", "as `cunningham_3x3`", 6.0 / 6},
    {"fourier-mask", "4:1", 6.0 / 4},
    {"fourier-energy", "4:1", 6.0 / 4},
});

} // namespace pelpipe::support
