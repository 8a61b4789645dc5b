#include "workloads.hpp"

#include <pelpipe/presets/mounts.hpp>

namespace pelpipe::bench {
namespace {

const races ordering{[] {
    add_peer("mounts/encode", "libtiff-g4", libtiff_encoding(ccitt_corpus));
    add_entrant("mounts/encode", "ordered", 2, encoding<mounts::ordered>(ccitt_corpus));
    add_entrant("mounts/encode", "drop-last", 0, encoding<mounts::drop_last>(ccitt_corpus));
    add_entrant("mounts/encode", "extended", 0, encoding<mounts::extended>(ccitt_corpus));
    add_peer("mounts/decode", "libtiff-g4", libtiff_decoding(ccitt_corpus));
    add_entrant("mounts/decode", "ordered", 1, decoding<mounts::ordered>(ccitt_corpus));
    add_entrant("mounts/decode", "drop-last", 0, decoding<mounts::drop_last>(ccitt_corpus));
    add_entrant("mounts/decode", "extended", 0, decoding<mounts::extended>(ccitt_corpus));
}};

} // namespace
} // namespace pelpipe::bench
