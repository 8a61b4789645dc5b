// expect: member.must.be.const
// expect: as_left, [a-z:]*member::predict
#include <pelpipe/stages/predict.hpp>

namespace state_predictor_is_not_const {

using namespace pelpipe;

struct as_left {
    using pels = four_pels;
#ifdef MISUSE
    bool predict(std::uint32_t state);
#else
    [[nodiscard]] bool predict(std::uint32_t state) const;
#endif
};

using stage = predict<as_left>;

} // namespace state_predictor_is_not_const
