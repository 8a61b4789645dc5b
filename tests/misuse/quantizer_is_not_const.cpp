// expect: member.must.be.const
// expect: changing, [a-z:]*member::quantize
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace quantizer_is_not_const {

struct changing {
    static unsigned levels();
    static int restore(unsigned level);
#ifdef MISUSE
    unsigned quantize(int error);
#else
    [[nodiscard]] unsigned quantize(int error) const;
#endif
};

using stage = pelpipe::dpcm<pelpipe::previous_value, changing>;

} // namespace quantizer_is_not_const
