// Your pipelines, on your pictures:  bench/run --benchmark_filter=own scans/*.tif
#include "own_pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/scan.hpp>

namespace pelpipe::bench {
namespace {

const races own{[] {
    add_own<g4>("g4");
    add_own<lossless_gray>("lossless-gray");
    // Include your header above, and add a line like those.
}};

} // namespace
} // namespace pelpipe::bench
