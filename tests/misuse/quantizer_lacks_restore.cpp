// expect: member.is.missing
// expect: one_way, [a-z:]*member::restore
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace quantizer_lacks_restore {

struct one_way {
    static unsigned levels();
    static unsigned quantize(int error);
#ifndef MISUSE
    static int restore(unsigned level);
#endif
};

using stage = pelpipe::dpcm<pelpipe::previous_value, one_way>;

} // namespace quantizer_lacks_restore
