// expect: member.must.be.const
// expect: counting, [a-z:]*member::encode
#include <pelpipe/pipeline/pipeline.hpp>

namespace stage_is_not_const {

using namespace pelpipe;

struct counting {
    using input = bit_plane;
    using output = bit_plane;
#ifdef MISUSE
    void encode(bilevel_view page, bit_writer& out, const auto& next);
#else
    void encode(bilevel_view page, bit_writer& out, const auto& next) const;
#endif
    static status decode(bit_reader& in, mutable_bilevel_view page, const auto& next);
};

struct last {
    using input = bit_plane;
    static void encode(bilevel_view page, bit_writer& out);
    static status decode(bit_reader& in, mutable_bilevel_view page);
};

const pipeline<counting, last> chain;

} // namespace stage_is_not_const
