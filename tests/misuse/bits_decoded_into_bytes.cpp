// expect in 5 lines: a_range_of_bits_must_hold_bool_not<unsigned char>
#include <pelpipe/pipeline/decode_range.hpp>
#include <pelpipe/presets/ccitt.hpp>

namespace bits_decoded_into_bytes {

#ifdef MISUSE
using range = std::vector<unsigned char>;
#else
using range = std::vector<bool>;
#endif

pelpipe::status read(std::span<const char> coded, range& bits) {
    return pelpipe::decode_into<pelpipe::g4>(coded, bits, {8, 8});
}

} // namespace bits_decoded_into_bytes
