#include "charls.hpp"
#include "workloads.hpp"

#include <pelpipe/presets/gharavi.hpp>

#include <string>

namespace pelpipe::bench {
namespace {

template <picture_coder Pipeline>
void enter(const std::string& race, const std::string& name, double target) {
    add_entrant(race + "/encode", name, target, encoding<Pipeline>(photo_corpus));
    add_entrant(race + "/decode", name, target, decoding<Pipeline>(photo_corpus));
}

const races gharavi_races{[] {
    add_charls_peers("gharavi", 7);
    enter<gharavi::gray>("gharavi", "gray", 1);
    enter<gharavi::gray_complemented>("gharavi", "gray-complemented", 1);
    enter<gharavi::gray_half>("gharavi", "gray-half", 1);
    enter<gharavi::composite>("gharavi", "composite", 0);
}};

} // namespace
} // namespace pelpipe::bench
