#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <array>

namespace pelpipe::support {

/// Another program's ordered dither: a command that reads in.pgm or in.ps and prints a PBM.
struct dithering_peer {
    const char* name;
    const char* command;
};

inline constexpr std::array<dithering_peer, 9> dithering_peers{{
    {"ImageMagick o3x3", "convert in.pgm -ordered-dither o3x3 pbm:-"},
    {"ImageMagick o4x4", "convert in.pgm -ordered-dither o4x4 pbm:-"},
    {"ImageMagick o8x8", "convert in.pgm -ordered-dither o8x8 pbm:-"},
    {"ImageMagick h6x6a", "convert in.pgm -ordered-dither h6x6a pbm:-"},
    {"netpbm dither8", "pamditherbw -dither8 in.pgm"},
    {"netpbm cluster4", "pamditherbw -cluster4 in.pgm"},
    {"Ghostscript 128 dpi", "gs -q -dEPSCrop -sDEVICE=pbmraw -r128 -o - in.ps"},
    {"Ghostscript 200 dpi", "gs -q -dEPSCrop -sDEVICE=pbmraw -r200 -o - in.ps"},
    {"Ghostscript 300 dpi", "gs -q -dEPSCrop -sDEVICE=pbmraw -r300 -o - in.ps"},
}};

bool has_dithering_peers();
inline constexpr const char* dithering_peers_source = "ImageMagick, netpbm and Ghostscript";

/// Ghostscript prints the picture four inches wide. Throws if the command fails.
bilevel_image dithered_by(const dithering_peer& peer, const gray_image& picture);

} // namespace pelpipe::support
