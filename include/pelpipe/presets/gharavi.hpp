#pragma once

#include <pelpipe/coders/ccitt_runs.hpp>
#include <pelpipe/coders/exchanged_mh.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/coders/reassigned_code.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>
#include <pelpipe/segmenters/window_vote.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/quincunx.hpp>
#include <pelpipe/stages/ranked_codewords.hpp>
#include <pelpipe/stages/segmented.hpp>

/// H. Gharavi and A. N. Netravali, "CCITT Compatible Coding of Multilevel Pictures", 1983.
namespace pelpipe::gharavi {

/// Section 2.1, with the window that the paper finds adequate.
using vote = window_vote<9>;

/// Section 2.3.2: 0.5 A + 0.25 (B + C), with A to the left, B above and C above right.
using weighted_abc = linear_predictor<4, {2, -1, 0}, {1, 0, -1}, {1, 1, -1}>;

/// Section 2.3.3. The figures are a reconstruction.
using seven_levels = fixed_quantizer<symmetric_quantizer<7>({4, 13, 30}, {0, 8, 20, 44})>;

using gray_dpcm = dpcm<weighted_abc, seven_levels>;

/// Table II, a digit for each of L1 to L7 and a column for each level of A. The printed rows 14
/// and 38 end with a level that they have had already; here they end with the one that they lack.
inline constexpr ranking_table table_ii = detail::numbered_ranking<7>(
    {3, 4, 2, 5, 1, 0, 6}, // L1 is zero; L2, L4 and L7 rise from it; L3, L5 and L6 fall.
    {
        1234567, 1234567, 1325467, 2143756, 3512647, 5632714, 7426531, // B is L1
        1324576, 1234576, 3125467, 2413756, 3512647, 6573412, 7546231, // B is L2
        1234567, 1234576, 1325467, 2143756, 3152647, 6532174, 7653241, // B is L3
        3125476, 2134576, 3152476, 4217356, 5312647, 6154237, 7423615, // B is L4
        2134567, 1243567, 3125467, 4271356, 5361247, 6531274, 6745213, // B is L5
        1673254, 6724513, 3624175, 7642135, 5631247, 6537142, 6754231, // B is L6
        7534621, 7234156, 7564312, 4723165, 7653421, 7645231, 7412365, // B is L7
    });

/// Section 2.3.4.
using plain_words = ranked_codewords<fixed_ranking<table_ii>, complementing::off>;
using complemented_words = ranked_codewords<fixed_ranking<table_ii>, complementing::on>;

// Table III: a gray picture. The paper calls run-length exchange "preprocessing".
using gray_plain = pipeline<gray_dpcm, plain_words, mh>;
using gray_plain_half = pipeline<quincunx, gray_dpcm, plain_words, mh>;
using gray_exchanged = pipeline<gray_dpcm, plain_words, exchanged_mh>;
using gray_exchanged_half = pipeline<quincunx, gray_dpcm, plain_words, exchanged_mh>;
using gray_complemented = pipeline<gray_dpcm, complemented_words, mh>;
using gray_complemented_half = pipeline<quincunx, gray_dpcm, complemented_words, mh>;
using gray = pipeline<gray_dpcm, complemented_words, exchanged_mh>;
using gray_half = pipeline<quincunx, gray_dpcm, complemented_words, exchanged_mh>;

/// `gray` with a table made for the picture in place of Table II.
using gray_trained = pipeline<gray_dpcm, ranked_codewords<trained_ranking>, exchanged_mh>;

/// Section 2.4: all run lengths below 64 are ranked, where `gray_exchanged` exchanges a few.
using gray_reassigned =
    pipeline<gray_dpcm, plain_words,
             run_lengths<by_colour<reassigned_code<ccitt_white>, reassigned_code<ccitt_black>>>>;

// Table IV: a page of print and pictures.
using composite_plain = pipeline<segmented<vote, gray_plain>>;
using composite_plain_half = pipeline<segmented<vote, gray_plain_half>>;
using composite_exchanged = pipeline<segmented<vote, gray_exchanged>>;
using composite_exchanged_half = pipeline<segmented<vote, gray_exchanged_half>>;
using composite_complemented = pipeline<segmented<vote, gray_complemented>>;
using composite_complemented_half = pipeline<segmented<vote, gray_complemented_half>>;
using composite = pipeline<segmented<vote, gray>>;
using composite_half = pipeline<segmented<vote, gray_half>>;
using composite_2d = pipeline<segmented<vote, pipeline<gray_dpcm, complemented_words, mmr>>>;

} // namespace pelpipe::gharavi

namespace pelpipe {

using gharavi_presets = preset_list<
    preset<"gharavi-gray-plain", gharavi::gray_plain,
           "Gharavi and Netravali 1983, Table III row 5">,
    preset<"gharavi-gray-plain-half", gharavi::gray_plain_half,
           "Gharavi and Netravali 1983, Table III row 6">,
    preset<"gharavi-gray-exchanged", gharavi::gray_exchanged,
           "Gharavi and Netravali 1983, Table III row 7">,
    preset<"gharavi-gray-exchanged-half", gharavi::gray_exchanged_half,
           "Gharavi and Netravali 1983, Table III row 8">,
    preset<"gharavi-gray-complemented", gharavi::gray_complemented,
           "Gharavi and Netravali 1983, Table III row 11">,
    preset<"gharavi-gray-complemented-half", gharavi::gray_complemented_half,
           "Gharavi and Netravali 1983, Table III row 12">,
    preset<"gharavi-gray", gharavi::gray, "Gharavi and Netravali 1983, Table III row 13">,
    preset<"gharavi-gray-half", gharavi::gray_half, "Gharavi and Netravali 1983, Table III row 14">,
    preset<"gharavi-gray-trained", gharavi::gray_trained,
           "Gharavi and Netravali 1983, section 2.3.4">,
    preset<"gharavi-gray-reassigned", gharavi::gray_reassigned,
           "Gharavi and Netravali 1983, section 2.4">,
    preset<"gharavi-composite-plain", gharavi::composite_plain,
           "Gharavi and Netravali 1983, Table IV row 3">,
    preset<"gharavi-composite-plain-half", gharavi::composite_plain_half,
           "Gharavi and Netravali 1983, Table IV row 4">,
    preset<"gharavi-composite-exchanged", gharavi::composite_exchanged,
           "Gharavi and Netravali 1983, Table IV row 5">,
    preset<"gharavi-composite-exchanged-half", gharavi::composite_exchanged_half,
           "Gharavi and Netravali 1983, Table IV row 6">,
    preset<"gharavi-composite-complemented", gharavi::composite_complemented,
           "Gharavi and Netravali 1983, Table IV row 7">,
    preset<"gharavi-composite-complemented-half", gharavi::composite_complemented_half,
           "Gharavi and Netravali 1983, Table IV row 8">,
    preset<"gharavi-composite", gharavi::composite, "Gharavi and Netravali 1983, Table IV row 9">,
    preset<"gharavi-composite-half", gharavi::composite_half,
           "Gharavi and Netravali 1983, Table IV row 10">,
    preset<"gharavi-composite-2d", gharavi::composite_2d,
           "Gharavi and Netravali 1983, Table IV row 11">>;

} // namespace pelpipe
