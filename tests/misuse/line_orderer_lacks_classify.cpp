// expect: member.is.missing
// expect: misspelt, [a-z:]*member::classify
#include <pelpipe/stages/predict.hpp>

namespace line_orderer_lacks_classify {

using namespace pelpipe;

struct misspelt {
    static constexpr unsigned classes = 2;
#ifdef MISUSE
    static unsigned clasify(std::uint32_t state);
#else
    static unsigned classify(std::uint32_t state);
#endif
};

using stage = predict<trained_states<four_pels>, misspelt>;

} // namespace line_orderer_lacks_classify
