#include "precondition.hpp"

#include <pelpipe/coders/mixing_coder.hpp>

namespace preconditions::mixing_cases {

using namespace pelpipe;

// The fault is chosen at run time, so that the mixer is compiled only once.
std::size_t stated_situation = 0;

struct faulty_model {
    static std::size_t situation(const auto& /*pels*/) { return stated_situation; }
    static word contexts(const auto& /*pels*/) { return 0; }
};

template <std::size_t Situation>
bool mixes() {
    stated_situation = Situation;
    bilevel_image page{{8, 1}};
    page.set(0, 0, true); // The pels after it are in no white area, and so are mixed.
    bit_writer out;
    mixing_coder<faulty_model>{}.encode(page, out);
    return out.finish().has_value();
}
const precondition situation_too_large{"situation_too_large", "not below 64", mixes<64>, mixes<63>};

} // namespace preconditions::mixing_cases
