// G4 and lossless_gray against their peers, on your pictures:
//   bench/run --benchmark_filter=own scans/*.tif
#include "charls.hpp"
#include "own_pictures.hpp"
#include "workloads.hpp"

#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/scan.hpp>

namespace pelpipe::bench {
namespace {

const races own{[] {
    if (const corpus<bilevel_image> load = own_corpus<bilevel_image>; !load().empty()) {
        add_peer("own-bilevel/encode", "libtiff", libtiff_encoding(load));
        add_entrant("own-bilevel/encode", "g4", 0, encoding<g4>(load));
        add_peer("own-bilevel/decode", "libtiff", libtiff_decoding(load));
        add_entrant("own-bilevel/decode", "g4", 0, decoding<g4>(load));
    }
    if (const corpus<gray_image> load = own_corpus<gray_image>; !load().empty()) {
        add_charls_peers("own-gray", 0, load);
        add_entrant("own-gray/encode", "lossless-gray", 0, encoding<lossless_gray>(load));
        add_entrant("own-gray/decode", "lossless-gray", 0, decoding<lossless_gray>(load));
    }
}};

} // namespace
} // namespace pelpipe::bench
