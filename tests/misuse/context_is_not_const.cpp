// expect: call.operator.must.be.const
// expect: changing
#include <pelpipe/coders/arithmetic_symbols.hpp>

namespace context_is_not_const {

struct changing {
    static constexpr int reach = 1;
#ifdef MISUSE
    unsigned operator()(pelpipe::symbol_window s);
#else
    unsigned operator()(pelpipe::symbol_window s) const;
#endif
};

using coder = pelpipe::arithmetic_symbols<changing>;

} // namespace context_is_not_const
