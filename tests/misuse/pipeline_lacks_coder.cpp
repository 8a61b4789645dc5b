// expect: pipeline.has.no.coder
// expect: rescan<
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/stages/rescan.hpp>

namespace pipeline_lacks_coder {

using namespace pelpipe;

struct last {
    using input = bit_plane;
    static void encode(bilevel_view page, bit_writer& out);
    static status decode(bit_reader& in, mutable_bilevel_view page);
};

#ifdef MISUSE
const pipeline<rescan<serpentine_scan>> chain;
#else
const pipeline<rescan<serpentine_scan>, last> chain;
#endif

} // namespace pipeline_lacks_coder
