// expect in 5 lines: update.must.*level
#include <pelpipe/quantizers/dithered.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>

namespace quantizer_update_takes_two {

struct learner : pelpipe::exact_quantizer {
#ifdef MISUSE
    void update(unsigned level, int error);
#else
    void update(unsigned level);
#endif
};

using noisy = pelpipe::dithered<learner>;

} // namespace quantizer_update_takes_two
