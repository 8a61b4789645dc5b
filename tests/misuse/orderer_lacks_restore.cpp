// expect: member.is.missing
// expect: one_way, [a-z:]*member::restore
#include <pelpipe/stages/reorder.hpp>

namespace orderer_lacks_restore {

struct one_way {
    static void reorder(pelpipe::bilevel_view from, pelpipe::mutable_bilevel_view to);
#ifndef MISUSE
    static void restore(pelpipe::bilevel_view from, pelpipe::mutable_bilevel_view to);
#endif
};

using stage = pelpipe::reorder<one_way>;

} // namespace orderer_lacks_restore
