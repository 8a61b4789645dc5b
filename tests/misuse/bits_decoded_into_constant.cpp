// expect in 5 lines: the_bits_must_be_writable
#include <pelpipe/pipeline/decode_range.hpp>
#include <pelpipe/presets/ccitt.hpp>

namespace bits_decoded_into_constant {

#ifdef MISUSE
using range = const std::vector<bool>;
#else
using range = std::vector<bool>;
#endif

pelpipe::status read(std::span<const char> coded, range& bits) {
    return pelpipe::decode_into<pelpipe::g4>(coded, bits, {8, 8});
}

} // namespace bits_decoded_into_constant
