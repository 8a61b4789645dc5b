// lossless and its near-lossless form against CharLS, on the photographs or on your pictures:
//   bench/run --benchmark_filter=^jpeg-ls kodak/*.png
#include "charls.hpp"
#include "own_pictures.hpp"
#include "workloads.hpp"

#include <pelpipe/presets/lossless.hpp>

namespace pelpipe::bench {
namespace {

template <picture_coder Pipeline>
void race_charls(const std::string& race, const std::string& name, int near, double target) {
    add_charls_peers<multichannel_image>(race, near, exact_corpus);
    add_entrant(race + "/encode", name, target, encoding<Pipeline>(exact_corpus));
    add_entrant(race + "/decode", name, target, decoding<Pipeline>(exact_corpus));
}

const races lossless_races{[] {
    race_charls<lossless>("jpeg-ls", "lossless", 0, 3);
    race_charls<near_lossless_fast<2>>("jpeg-ls-near-2", "near-lossless-fast", 2, 0);
}};

} // namespace
} // namespace pelpipe::bench
