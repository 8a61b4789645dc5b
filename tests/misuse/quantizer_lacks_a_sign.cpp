// expect in 24 lines: signed_uniform_quantizer
#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/quantizers/uniform_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace quantizer_lacks_a_sign {

using namespace pelpipe;

#ifdef MISUSE
using steps = uniform_quantizer<16>;
#else
using steps = signed_uniform_quantizer<16>;
#endif

void code(gray_view picture, bit_writer& out) {
    dpcm<previous_value, steps>{}.encode(picture, out, each_symbol<binary_words>{});
}

} // namespace quantizer_lacks_a_sign
