// expect: link.must.name.its.input
// expect: nameless
#include <pelpipe/pipeline/pipeline.hpp>

namespace coder_lacks_input {

using namespace pelpipe;

struct nameless {
#ifndef MISUSE
    using input = bit_plane;
#endif
    static void encode(bilevel_view page, bit_writer& out);
    static status decode(bit_reader& in, mutable_bilevel_view page);
};

using chain = pipeline<nameless>;

} // namespace coder_lacks_input
