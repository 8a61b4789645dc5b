// expect: member.must.be.const
// expect: near_first, [a-z:]*member::continues
#include <pelpipe/stages/flatten_runs.hpp>

namespace run_detector_is_not_const {

using namespace pelpipe;

struct near_first {
#ifdef MISUSE
    bool continues(growing_run run, int sample);
#else
    [[nodiscard]] bool continues(growing_run run, int sample) const;
#endif
};

using link = flatten_runs<near_first>;

} // namespace run_detector_is_not_const
