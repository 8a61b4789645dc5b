// expect: Stage gives one kind of plane
// expect: dpcm<
// expect: symbol_plane
// expect: bit_plane
#include <pelpipe/coders/activity_codes.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace stages_do_not_fit {

using namespace pelpipe;

#ifdef MISUSE
using last = mmr;
#else
using last = activity_codes<huffman>;
#endif

const pipeline<dpcm<median_predictor, exact_quantizer>, last> chain;

} // namespace stages_do_not_fit
