// Times a grid with Google Benchmark:  race [--benchmark_filter=REGEX...] PICTURE.pgm
#include <pelpipe/lab/google_benchmark.hpp>
#include <pelpipe/lab/grid.hpp>
#include <pelpipe/lab/load_pnm.hpp>
#include <pelpipe/presets/scan.hpp>

#include <cstdio>

using namespace pelpipe;

template <class Quantizer>
using variant = pipeline<dpcm<median_predictor, Quantizer>, activity_codes<huffman>>;

status add_benchmarks(const char* path) {
    const auto pictures = load_pnm(path);
    const auto grid = make_grid<variant, policy_list<exact_quantizer, near_lossless<2>>>();
    return pictures ? register_benchmarks(grid, *pictures) : pictures.error();
}

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (argc != 2) {
        std::fputs("usage: race [Google Benchmark's flags] PICTURE.pgm\n", stderr);
        return 2;
    }
    if (const status added = add_benchmarks(argv[1]); !added) {
        std::fprintf(stderr, "race: %s: %s\n", argv[1], added.error().message);
        return 1;
    }
    benchmark::RunSpecifiedBenchmarks();
}
