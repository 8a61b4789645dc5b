// expect: could not convert|no matching function
// expect: plane<
#include <pelpipe/presets/ccitt.hpp>

namespace gray_into_fax {

#ifdef MISUSE
using picture = pelpipe::gray_image;
#else
using picture = pelpipe::bilevel_image;
#endif

std::vector<std::uint8_t> code(const picture& page) { return pelpipe::encode<pelpipe::g4>(page); }

} // namespace gray_into_fax
