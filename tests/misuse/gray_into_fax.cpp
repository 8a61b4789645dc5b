// expect: pipeline_takes_two_level_pictures_not_gray
#include <pelpipe/presets/ccitt.hpp>

namespace gray_into_fax {

#ifdef MISUSE
using picture = pelpipe::gray_image;
#else
using picture = pelpipe::bilevel_image;
#endif

std::vector<std::uint8_t> code(const picture& page) { return pelpipe::encode<pelpipe::g4>(page); }

} // namespace gray_into_fax
