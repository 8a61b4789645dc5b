// expect: links.do.not.fit
// expect: symbol_plane, pelpipe::bit_plane, pelpipe::dpcm<
// Through the umbrella header, which must not put more lines before the slip.
#include <pelpipe/pelpipe.hpp>

namespace stages_do_not_fit {

using namespace pelpipe;

#ifdef MISUSE
using last = mmr;
#else
using last = activity_codes<huffman>;
#endif

const pipeline<dpcm<median_predictor, exact_quantizer>, last> chain;

} // namespace stages_do_not_fit
