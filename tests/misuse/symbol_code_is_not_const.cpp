// expect: member.must.be.const
// expect: sized, [a-z:]*member::for_alphabet
#include <pelpipe/pelpipe.hpp>

namespace symbol_code_is_not_const {

using namespace pelpipe;

struct sized {
    struct words {
        void put(bit_writer& out, std::uint32_t value);
        std::uint32_t get(bit_reader& in);
    };
#ifdef MISUSE
    words for_alphabet(std::uint32_t alphabet);
#else
    [[nodiscard]] words for_alphabet(std::uint32_t alphabet) const;
#endif
};

using link = each_symbol<sized>;

} // namespace symbol_code_is_not_const
