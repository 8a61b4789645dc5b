#include "precondition.hpp"

#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/state_counts.hpp>
#include <pelpipe/predictors/state_predictor.hpp>
#include <pelpipe/predictors/switched_predictor.hpp>
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace preconditions::prediction_cases {

using namespace pelpipe;

template <class Predictor, class Quantizer = exact_quantizer,
          class Coder = each_symbol<binary_words>>
constexpr auto predicts = codes<pipeline<dpcm<Predictor, Quantizer>, Coder>>;

template <int Reach, int Dx, int Dy>
struct reads {
    static constexpr int reach = Reach;
    int operator()(sample_window s) const { return s(Dx, Dy); }
};
const precondition reads_too_far_up{"reads_too_far_up", "beyond its reach",
                                    predicts<reads<1, 0, -2>>, predicts<reads<2, 0, -2>>};
const precondition reads_too_far_left{"reads_too_far_left", "beyond its reach",
                                      predicts<reads<1, -2, 0>>, predicts<reads<1, -1, 0>>};
const precondition reads_too_far_right{"reads_too_far_right", "beyond its reach",
                                       predicts<reads<1, 2, -1>>, predicts<reads<1, 1, -1>>};
const precondition reads_with_no_reach{"reads_with_no_reach", "beyond its reach",
                                       predicts<reads<0, -1, 0>>, predicts<no_prediction>};
const precondition reads_its_own_pel{"reads_its_own_pel", "ahead of the scan",
                                     predicts<reads<1, 0, 0>>, predicts<reads<1, -1, 0>>};
const precondition reads_the_next_row{"reads_the_next_row", "ahead of the scan",
                                      predicts<reads<1, -1, 1>>, predicts<reads<1, -1, -1>>};
const precondition switched_reads_too_far{
    "switched_reads_too_far", "beyond its reach",
    predicts<switched_predictor<reads<1, 0, -2>, previous_value>>,
    predicts<switched_predictor<reads<2, 0, -2>, previous_value>>};

template <int Reach>
struct reads_further_in_the_middle {
    static constexpr int reach = Reach;
    int operator()(sample_window s) const { return s(0, s.x == 20 && s.y == 2 ? -2 : -1); }
};
const precondition reads_too_far_once{"reads_too_far_once", "beyond its reach",
                                      predicts<reads_further_in_the_middle<1>>,
                                      predicts<reads_further_in_the_middle<2>>};

/// Reads the pel above through windows of its own, which have no bounds.
struct moves_its_window {
    static constexpr int reach = 1;
    int operator()(sample_window s) const {
        const sample_window built{s.here - s.stride, s.stride, s.x, s.y - 1};
        sample_window moved = s;
        moved.here -= moved.stride;
        return (built(0, 0) + moved(0, 0)) / 2;
    }
};
const precondition only_given_windows_are_checked{"only_given_windows_are_checked",
                                                  "ahead of the scan", predicts<reads<1, 1, 0>>,
                                                  predicts<moves_its_window>};

template <int Step>
struct positional_delta {
    static constexpr bool lossy = true;
    static unsigned levels() { return 2; }
    static unsigned quantize(int error, std::size_t /*x*/, std::size_t /*y*/) {
        return error < 0 ? 0 : 1;
    }
    static int restore(unsigned level, std::size_t /*x*/, std::size_t /*y*/) {
        return level == 0 ? -Step : Step;
    }
};
const precondition restores_too_much{"restores_too_much", "does not fit 16 bits",
                                     predicts<previous_value, positional_delta<32768>>,
                                     predicts<previous_value, positional_delta<32767>>};

template <std::uint8_t Symbol>
struct decodes_as {
    using input = symbol_plane;
    static void encode(symbol_view /*plane*/, bit_writer& /*out*/) {}
    static status decode(bit_reader& /*in*/, mutable_symbol_view plane) {
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            std::ranges::fill(plane.symbols.row(y), Symbol);
        }
        return {};
    }
};
using eight_dithered = dithered<uniform_quantizer<8>>;
const precondition decodes_beyond_alphabet{"decodes_beyond_alphabet", "not below its alphabet",
                                           predicts<no_prediction, eight_dithered, decodes_as<8>>,
                                           predicts<no_prediction, eight_dithered, decodes_as<7>>};

template <int Value>
bool reads_histogram() {
    return error_histogram{}[Value] == 0;
}
const precondition histogram_value{"histogram_value", "beyond -255 to 255", reads_histogram<256>,
                                   reads_histogram<255>};

template <std::size_t State>
bool reads_counts() {
    return state_counts<four_pels>{}[State].total() == 0;
}
const precondition counts_state{"counts_state", "a state that the neighbourhood lacks",
                                reads_counts<16>, reads_counts<15>};

} // namespace preconditions::prediction_cases
