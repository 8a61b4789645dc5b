#pragma once

#include <support/files.hpp>

#include <pelpipe/core/limits.hpp>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

/// What every fuzz target shares. A target defines these two functions.
namespace pelpipe::fuzzing {

void try_input(std::span<const std::uint8_t> input);
/// Valid inputs to start from.
std::vector<std::vector<std::uint8_t>> seeds();

/// Small enough that each input takes little time.
inline constexpr limits small_pages{.max_width = 6000, .max_page_bytes = 1 << 15};

inline void require(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "Not so: %s\n", what);
        std::abort();
    }
}

} // namespace pelpipe::fuzzing

// NOLINTBEGIN(misc-definitions-in-headers, readability-identifier-naming): libFuzzer's entry
// points.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    if (const char* folder = std::getenv("PELPIPE_FUZZ_CORPUS")) {
        std::size_t number = 0;
        for (const std::vector<std::uint8_t>& seed : pelpipe::fuzzing::seeds()) {
            pelpipe::support::write_file(
                std::filesystem::path{folder} / ("seed" + std::to_string(number++)), seed);
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    pelpipe::fuzzing::try_input({data, size});
    return 0;
}
// NOLINTEND(misc-definitions-in-headers, readability-identifier-naming)
