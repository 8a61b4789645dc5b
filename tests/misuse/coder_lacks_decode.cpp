// expect: member.is.missing
// expect: silent, [a-z:]*member::decode
#include <pelpipe/pipeline/pipeline.hpp>

namespace coder_lacks_decode {

using namespace pelpipe;

struct silent {
    using input = bit_plane;
    static void encode(bilevel_view page, bit_writer& out);
#ifndef MISUSE
    static status decode(bit_reader& in, mutable_bilevel_view page);
#endif
};

const pipeline<silent> chain;

} // namespace coder_lacks_decode
