#include "precondition.hpp"

#include <pelpipe/coders/mixing_coder.hpp>

namespace preconditions::mixing_cases {

using namespace pelpipe;

// The faults are chosen at run time, so that the mixer is compiled only once.
std::size_t stated_situation = 0;
const char* stated_refusal = nullptr;

struct faulty_model {
    struct model {
        static constexpr std::size_t count = 1;
        static constexpr std::size_t above = 1;
        static const char* describe(auto& /*channel*/, bilevel_view /*page*/) {
            return stated_refusal;
        }
        static void begin_row(bilevel_view /*page*/, std::size_t /*y*/, auto /*marks*/) {}
        static std::size_t situation(const auto& /*pels*/) { return stated_situation; }
        static void contexts(const auto& /*pels*/, std::span<word, count> out) { out[0] = 0; }
        static void learn(bool /*black*/) {}
    };
};

template <std::size_t Situation, bool Refuses = false>
bool mixes() {
    stated_situation = Situation;
    stated_refusal = Refuses ? "refused" : nullptr;
    bilevel_image page{{8, 1}};
    page.set(0, 0, true); // The pels after it are in no white area, and so are mixed.
    bit_writer out;
    mixing_coder<faulty_model>{}.encode(page, out);
    return out.finish().has_value();
}
const precondition situation_too_large{"situation_too_large", "not below 64", mixes<64>, mixes<63>};
const precondition model_refuses_itself{"model_refuses_itself", "refuses what it wrote itself",
                                        mixes<0, true>, mixes<0>};

} // namespace preconditions::mixing_cases
