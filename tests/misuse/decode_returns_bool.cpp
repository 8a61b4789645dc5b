// expect: decode.must.return.status
// expect: yes_or_no
#include <pelpipe/pipeline/pipeline.hpp>

namespace decode_returns_bool {

using namespace pelpipe;

struct yes_or_no {
    using input = bit_plane;
    static void encode(bilevel_view page, bit_writer& out);
#ifdef MISUSE
    static bool decode(bit_reader& in, mutable_bilevel_view page);
#else
    static status decode(bit_reader& in, mutable_bilevel_view page);
#endif
};

const pipeline<yes_or_no> chain;

} // namespace decode_returns_bool
