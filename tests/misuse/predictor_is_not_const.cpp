// expect: call.operator.must.be.const
// expect: changing
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace predictor_is_not_const {

struct changing {
    static constexpr int reach = 1;
#ifdef MISUSE
    int operator()(pelpipe::sample_window s);
#else
    int operator()(pelpipe::sample_window s) const;
#endif
};

using stage = pelpipe::dpcm<changing, pelpipe::exact_quantizer>;

} // namespace predictor_is_not_const
