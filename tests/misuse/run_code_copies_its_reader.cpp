// expect: member.is.missing
// expect: forgetful, [a-z:]*member::get
#include <pelpipe/coders/run_lengths.hpp>

namespace run_code_copies_its_reader {

struct forgetful {
    static void put(pelpipe::bit_writer& out, std::uint32_t value);
#ifdef MISUSE
    static std::uint32_t get(pelpipe::bit_reader in);
#else
    static std::uint32_t get(pelpipe::bit_reader& in);
#endif
};

using coder = pelpipe::run_lengths<forgetful>;

} // namespace run_code_copies_its_reader
