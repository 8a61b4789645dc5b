// expect in 8 lines: a lossy pipeline needs no_colour_transform
#include <pelpipe/stages/each_channel.hpp>

namespace lossy_channels_are_transformed {

using namespace pelpipe;

struct losing {
    using input = sample_plane;
    static constexpr bool lossy = true;
    static void encode(gray_view /*photo*/, bit_writer& /*out*/) {}
    static status decode(bit_reader& /*in*/, mutable_gray_view /*photo*/) { return {}; }
};

#ifdef MISUSE
using transform = subtract_green_transform;
#else
using transform = no_colour_transform;
#endif

static_assert(each_channel<losing, transform>::lossy);

} // namespace lossy_channels_are_transformed
