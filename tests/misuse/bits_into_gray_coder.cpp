// expect: pipeline_takes_gray_pictures_not_two_level
#include <pelpipe/pipeline/measure.hpp>

namespace bits_into_gray_coder {

using namespace pelpipe;

struct of_gray {
    using input = sample_plane;
    static void encode(gray_view /*photo*/, bit_writer& /*out*/) {}
    static status decode(bit_reader& /*in*/, mutable_gray_view /*photo*/) { return {}; }
};

#ifdef MISUSE
using picture = bilevel_image;
#else
using picture = gray_image;
#endif

result<measurement> try_it(const picture& page) { return measure<of_gray>(page); }

} // namespace bits_into_gray_coder
