// expect in 5 lines: update.must.*window
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>

namespace predictor_update_lacks_sample {

struct learner {
    static constexpr int reach = 1;
    int operator()(pelpipe::sample_window s) const;
#ifdef MISUSE
    void update(pelpipe::sample_window s);
#else
    void update(pelpipe::sample_window s, int rebuilt);
#endif
};

using stage = pelpipe::dpcm<learner, pelpipe::exact_quantizer>;

} // namespace predictor_update_lacks_sample
