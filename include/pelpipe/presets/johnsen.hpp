#pragma once

#include <pelpipe/coders/fax.hpp>
#include <pelpipe/coders/lagged_mmr.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/orderers/estimated_dither.hpp>
#include <pelpipe/orderers/interleaved.hpp>
#include <pelpipe/orderers/level_columns.hpp>
#include <pelpipe/orderers/level_strips.hpp>
#include <pelpipe/orderers/snake.hpp>
#include <pelpipe/orderers/tiled.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/stages/reorder.hpp>

/// O. Johnsen and A. N. Netravali, "An Extension of the CCITT Facsimile Codes for Dithered
/// Pictures", Bell System Technical Journal, 1981.
namespace pelpipe {

namespace johnsen {

/// Section 3.1, eq. (3). The picture stays recognisable.
using runs_4x4 = pipeline<reorder<tiled<level_columns<4>, bayer<4>>>, mh>;

/// Section 3.1, Table I.
using runs_2x8 = pipeline<reorder<tiled<level_columns<2>, bayer<4>>>, mh>;

/// Section 3.2, eq. (4).
using read_4x4 = pipeline<reorder<tiled<level_strips<4>, bayer<4>>>, mmr>;

/// Section 3.2, Table II.
using read_8x2 = pipeline<reorder<tiled<snake<level_strips<2>>, bayer<4>>>, mmr>;

/// Section 3.2: each block becomes part of one line.
using read_16x1 = pipeline<reorder<tiled<level_strips<1>, bayer<4>>>, mmr>;

/// Section 3.2: the same, with every second group of four lines reversed.
using read_16x1_snake = pipeline<reorder<tiled<snake<level_strips<1>>, bayer<4>>>, mmr>;

/// The 8x8 matrix that section V leaves open: of the layouts tried, 16x4 suits it best.
using read_16x4_bayer8 = pipeline<reorder<tiled<snake<level_strips<4>>, bayer<8>>>, mmr>;

/// Beyond the paper: for any ordered dither, whatever its matrix and phase.
using adaptive = pipeline<reorder<estimated_dither<mmr>>, mmr>;

} // namespace johnsen

/// C. N. Judice's bit interleaving, with which section IV compares them.
namespace judice {

using interleave_1d = pipeline<reorder<interleaved<interleaving::line, bayer<4>>>, mh>;
using interleave_2d = pipeline<reorder<interleaved<interleaving::picture, bayer<4>>>, mh>;
using interleave_2d_read = pipeline<reorder<interleaved<interleaving::picture, bayer<4>>>, mmr>;

/// Four lines of storage instead of a picture, at the price of a code that is not the standard's.
using fourth_line = pipeline<reorder<interleaved<interleaving::band, bayer<4>>>, lagged_mmr<4>>;

} // namespace judice

using johnsen_presets = preset_list<
    preset<"johnsen-runs-4x4", johnsen::runs_4x4, "Johnsen and Netravali 1981, eq. (3)">,
    preset<"johnsen-runs-2x8", johnsen::runs_2x8, "Johnsen and Netravali 1981, Table I">,
    preset<"johnsen-read-4x4", johnsen::read_4x4, "Johnsen and Netravali 1981, eq. (4)">,
    preset<"johnsen-read-8x2", johnsen::read_8x2, "Johnsen and Netravali 1981, Table II">,
    preset<"johnsen-read-16x1", johnsen::read_16x1, "Johnsen and Netravali 1981, section 3.2">,
    preset<"johnsen-read-16x1-snake", johnsen::read_16x1_snake,
           "Johnsen and Netravali 1981, section 3.2">,
    preset<"johnsen-read-16x4-bayer8", johnsen::read_16x4_bayer8,
           "Johnsen and Netravali 1981, for an 8x8 matrix">,
    preset<"johnsen-adaptive", johnsen::adaptive,
           "Johnsen and Netravali 1981, with an estimated matrix">,
    preset<"judice-interleave-1d", judice::interleave_1d,
           "Johnsen and Netravali 1981, Table III, after Judice">,
    preset<"judice-interleave-2d", judice::interleave_2d,
           "Johnsen and Netravali 1981, Table III, after Judice">,
    preset<"judice-interleave-2d-read", judice::interleave_2d_read,
           "Johnsen and Netravali 1981, Table III, after Judice">,
    preset<"judice-fourth-line", judice::fourth_line, "Johnsen and Netravali 1981, section IV">>;

} // namespace pelpipe
