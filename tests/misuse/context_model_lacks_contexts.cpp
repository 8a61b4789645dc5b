// expect: member.is.missing
// expect: singular, [a-z:]*member::contexts
#include <pelpipe/coders/mixing_coder.hpp>

namespace context_model_lacks_contexts {

struct singular {
#ifdef MISUSE
    static pelpipe::word context(const auto& pels);
#else
    static pelpipe::word contexts(const auto& pels);
#endif
};

using coder = pelpipe::mixing_coder<singular>;

} // namespace context_model_lacks_contexts
