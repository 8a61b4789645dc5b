// expect in 5 lines: only.dpcm.takes.an.adaptive.quantizer
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/stages/quantized_highs.hpp>

namespace highs_take_no_adaptive_quantizer {

struct learner : pelpipe::exact_quantizer {
#ifdef MISUSE
    void update(unsigned level);
#endif
};

using stage = pelpipe::quantized_highs<learner>;

} // namespace highs_take_no_adaptive_quantizer
