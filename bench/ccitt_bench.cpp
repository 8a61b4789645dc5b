#include "workloads.hpp"

#include <pelpipe/presets/ccitt.hpp>

namespace pelpipe::bench {
namespace {

const races ccitt{[] {
    add_peer("g4/encode", "libtiff", libtiff_encoding(ccitt_corpus));
    add_entrant("g4/encode", "pelpipe", 8, encoding<g4>(ccitt_corpus));
    add_peer("g4/decode", "libtiff", libtiff_decoding(ccitt_corpus));
    add_entrant("g4/decode", "pelpipe", 4, decoding<g4>(ccitt_corpus));
}};

} // namespace
} // namespace pelpipe::bench
