// expect: only.the.last.link.can.be.a.coder
#include <pelpipe/presets/ccitt.hpp>

namespace coder_before_the_end {

#ifdef MISUSE
const pelpipe::pipeline<pelpipe::mh, pelpipe::mmr> chain;
#else
const pelpipe::pipeline<pelpipe::mmr> chain;
#endif

} // namespace coder_before_the_end
