// expect: emphasis.takes.no.adaptive.predictor
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/stages/emphasis.hpp>

namespace emphasis_takes_no_adaptive_predictor {

struct learner : pelpipe::previous_value {
#ifdef MISUSE
    void update(pelpipe::sample_window s, int rebuilt);
#endif
};

static_assert(pelpipe::emphasis<learner>::lossy);

} // namespace emphasis_takes_no_adaptive_predictor
