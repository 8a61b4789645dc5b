// expect in 5 lines: coded_data_must_be_char_unsigned_char_or_byte_not<int>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/presets/ccitt.hpp>

namespace ints_as_coded_data {

#ifdef MISUSE
using range = std::vector<int>;
#else
using range = std::vector<char>;
#endif

bool read(const range& coded) { return pelpipe::decode<pelpipe::g4>(coded, {8, 8}).has_value(); }

} // namespace ints_as_coded_data
