// expect in 5 lines: a_range_of_bits_must_hold_bool_not<int>
#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/presets/ccitt.hpp>

namespace ints_encoded_as_bits {

#ifdef MISUSE
using range = std::vector<int>;
#else
using range = std::vector<bool>;
#endif

bool code(const range& bits) { return pelpipe::encode<pelpipe::g4>(bits, {8, 8}).has_value(); }

} // namespace ints_encoded_as_bits
