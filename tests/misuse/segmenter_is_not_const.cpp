// expect: member.must.be.const
// expect: by_tone, [a-z:]*member::classify
#include <pelpipe/stages/layered.hpp>

namespace segmenter_is_not_const {

using namespace pelpipe;

struct by_tone {
#ifdef MISUSE
    segmentation classify(gray_view page);
#else
    [[nodiscard]] segmentation classify(gray_view page) const;
#endif
};

struct gray_coder {
    using input = sample_plane;
    static void encode(gray_view picture, bit_writer& out);
    static status decode(bit_reader& in, mutable_gray_view picture);
};

using link = layered<by_tone, mmr, gray_coder>;

} // namespace segmenter_is_not_const
