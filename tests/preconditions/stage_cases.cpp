#include "precondition.hpp"

#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/filters/area_means.hpp>
#include <pelpipe/filters/lowest_zones.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <pelpipe/stages/fourier.hpp>
#include <pelpipe/stages/interpolated_runs.hpp>
#include <pelpipe/stages/quantized_highs.hpp>
#include <pelpipe/stages/quincunx.hpp>
#include <pelpipe/stages/ranked_codewords.hpp>
#include <pelpipe/stages/reorder.hpp>
#include <pelpipe/stages/resample.hpp>
#include <pelpipe/stages/rescan.hpp>
#include <pelpipe/stages/segmented.hpp>
#include <pelpipe/stages/subbands.hpp>
#include <pelpipe/stages/synthesized_highs.hpp>

namespace preconditions::stage_cases {

using namespace pelpipe;

using words = each_symbol<binary_words>;
using pcm = pipeline<dpcm<no_prediction, exact_quantizer>, words>;

/// Visits the pels in order, but goes on to `Last` in place of the last of the 480, `Times` times.
template <std::size_t Last, int Times = 1>
struct scan_ending {
    static void for_each_pel(extent size, auto visit) {
        for (std::size_t pel = 0; pel + 1 < size.area(); ++pel) {
            visit(pel);
        }
        for (int i = 0; i < Times; ++i) {
            visit(Last);
        }
    }
};
template <std::size_t Last, int Times = 1>
constexpr auto scans = codes<pipeline<rescan<scan_ending<Last, Times>>, pcm>>;
const precondition scan_leaves_picture{"scan_leaves_picture", "each pel once", scans<480>,
                                       scans<479>};
const precondition scan_repeats_pel{"scan_repeats_pel", "each pel once", scans<0>, scans<479>};
const precondition scan_ends_early{"scan_ends_early", "each pel once", scans<479, 0>, scans<479>};

template <int Stated, int Given>
struct to_one_row {
    static extent reduced_size(extent /*size*/) { return {Stated, 1}; }
    static gray_image reduce(gray_view /*picture*/) { return gray_image{{Given, 1}}; }
    static void enlarge(gray_view /*reduced*/, mutable_gray_view /*picture*/) {}
};
template <int Stated, int Given>
constexpr auto resamples = codes<pipeline<resample<to_one_row<Stated, Given>>, pcm>>;
const precondition resampler_sizes_differ{"resampler_sizes_differ",
                                          "another size than its reduced_size", resamples<2, 3>,
                                          resamples<3, 3>};
const precondition resampler_leaves_nothing{"resampler_leaves_nothing", "to nothing",
                                            resamples<0, 0>, resamples<1, 1>};

template <int Stated>
bool decodes_resampled() {
    const std::vector<std::uint8_t> zeros(8);
    using coder = pipeline<resample<to_one_row<Stated, Stated>>, pcm>;
    gray_image picture{{4, 4}};
    bit_reader in{zeros};
    return coder{}.decode(in, picture).has_value();
}
const precondition resampler_expects_nothing{"resampler_expects_nothing", "to nothing",
                                             decodes_resampled<0>, decodes_resampled<1>};

template <std::size_t... Columns>
struct knots_at {
    static void find_knots(std::span<const std::uint8_t> /*row*/, std::size_t /*longest*/,
                           std::vector<std::size_t>& knots) {
        (knots.push_back(Columns), ...);
    }
};
template <std::size_t... Columns>
constexpr auto interpolates =
    codes<interpolated_runs<knots_at<Columns...>, 20, uniform_quantizer<8>, uniform_quantizer<8>>>;
const precondition knots_end_early{"knots_end_early", "from the first pel to the last",
                                   interpolates<20, 38>, interpolates<20, 39>};
const precondition knots_too_far_apart{"knots_too_far_apart", "do not rise by",
                                       interpolates<21, 39>, interpolates<20, 39>};
const precondition knot_repeated{"knot_repeated", "do not rise by", interpolates<20, 20, 39>,
                                 interpolates<20, 21, 39>};

template <std::uint8_t Direction, std::size_t DetectedExtra = 0, std::size_t IntegratedExtra = 0>
struct edges_everywhere {
    static constexpr unsigned directions = 2;
    static plane<edge_point> detect(gray_view picture) {
        return plane<edge_point>{{picture.width(), picture.height() + DetectedExtra},
                                 {Direction, 200}};
    }
    static plane<std::int32_t> integrate(plane_view<const edge_point> edges) {
        return plane<std::int32_t>{{edges.width(), edges.height() + IntegratedExtra}};
    }
};
template <class Operator>
constexpr auto synthesizes = codes<subbands<
    pcm, pipeline<synthesized_highs<Operator, uniform_quantizer<4>, area_means<2>>, words>>>;
const precondition edge_direction{"edge_direction", "not below its `directions`",
                                  synthesizes<edges_everywhere<2>>,
                                  synthesizes<edges_everywhere<1>>};
const precondition detected_size{"detected_size", "detect gives another size",
                                 synthesizes<edges_everywhere<1, 1>>,
                                 synthesizes<edges_everywhere<1>>};
const precondition integrated_size{"integrated_size", "integrate gives another size",
                                   synthesizes<edges_everywhere<1, 0, 1>>,
                                   synthesizes<edges_everywhere<1>>};

template <std::size_t Height>
struct bands_of {
    static void reorder(bilevel_view /*from*/, mutable_bilevel_view /*to*/) {}
    static void restore(bilevel_view /*from*/, mutable_bilevel_view /*to*/) {}
    static bands_of for_width(std::size_t /*width*/) { return {}; }
    static std::size_t band_height() { return Height; }
};
const precondition bands_of_no_lines{"bands_of_no_lines", "band_height is 0",
                                     codes<pipeline<reorder<bands_of<0>>, mh>>,
                                     codes<pipeline<reorder<bands_of<1>>, mh>>};

/// A user's stage that hands on the top left of its picture.
template <int Width, int Height>
struct corner {
    using input = sample_plane;
    using output = sample_plane;
    static void encode(gray_view picture, bit_writer& out, const auto& next, const auto&... map) {
        next.encode(picture.crop(0, 0, {Width, Height}), out, map...);
    }
    static status decode(bit_reader& in, mutable_gray_view picture, const auto& next,
                         const auto&... map) {
        return next.decode(in, picture.crop(0, 0, {Width, Height}), map...);
    }
};
using transform = pipeline<fourier<lowest_zones<65>, signed_uniform_quantizer<15>>, words>;
const precondition empty_for_fourier{"empty_for_fourier", "an empty picture",
                                     codes<pipeline<corner<0, 1>, transform>>,
                                     codes<pipeline<corner<1, 1>, transform>>};
const precondition empty_for_quincunx{"empty_for_quincunx", "an empty picture",
                                      codes<pipeline<corner<0, 1>, quincunx, pcm>>,
                                      codes<pipeline<corner<1, 1>, quincunx, pcm>>};

struct all_gray {
    static segmentation classify(gray_view page) {
        segmentation classes{page.size()};
        fill_pels(classes.gray, true);
        return classes;
    }
};
using to_fax = pipeline<ranked_codewords<trained_ranking>, mh>;
template <int Width, int Height>
constexpr auto segments =
    codes<segmented<all_gray, pipeline<corner<Width, Height>,
                                       dpcm<previous_value, signed_uniform_quantizer<7>>, to_fax>>>;
const precondition narrower_than_map{"narrower_than_map", "does not fit its segment_map",
                                     segments<39, 12>, segments<40, 12>};
const precondition shorter_than_map{"shorter_than_map", "drops rows", segments<40, 11>,
                                    segments<40, 12>};

/// A user's stage that hands on zeros, but for one symbol in column `X` of the last row.
template <std::uint8_t Symbol, std::size_t X>
struct one_of_four {
    using input = sample_plane;
    using output = symbol_plane;
    static void encode(gray_view picture, bit_writer& out, const auto& next, const auto&... map) {
        gray_image symbols{picture.size()};
        symbols(X, picture.height() - 1) = Symbol;
        next.encode(symbol_view{symbols, 4}, out, map...);
    }
    static status decode(bit_reader& in, mutable_gray_view picture, const auto& next,
                         const auto&... map) {
        return next.decode(in, mutable_symbol_view{picture, 4}, map...);
    }
};
template <std::uint8_t Symbol, std::size_t X>
using ranked = pipeline<one_of_four<Symbol, X>, to_fax>;
const precondition symbol_beyond_alphabet{"symbol_beyond_alphabet", "not below its alphabet",
                                          codes<ranked<4, 17>>, codes<ranked<3, 17>>};
const precondition symbol_beyond_alphabet_in_segment{
    "symbol_beyond_alphabet_in_segment", "not below its alphabet",
    codes<segmented<all_gray, ranked<4, 39>>>, codes<segmented<all_gray, ranked<3, 39>>>};

template <int Height>
bool takes_lows() {
    const gray_image picture{{4, 4}};
    const gray_image lows{{4, Height}};
    bit_writer out;
    quantized_highs<exact_quantizer>{}.encode({picture, lows}, out, words{});
    return out.finish().has_value();
}
const precondition lows_too_small{"lows_too_small", "smaller than the picture", takes_lows<3>,
                                  takes_lows<4>};

} // namespace preconditions::stage_cases
