#include "own_pictures.hpp"
#include "race.hpp"

#include <benchmark/benchmark.h>

#include <cstdio>
#include <exception>
#include <span>
#include <string>
#include <vector>

int main(int argc, char** argv) {
    // Short repetitions in random order give every entrant the same share of a noisy machine.
    // The user's flags come later, and so override these.
    std::vector<std::string> words{argv[0], "--benchmark_repetitions=31",
                                   "--benchmark_min_time=0.015",
                                   "--benchmark_enable_random_interleaving=true"};
    words.insert(words.end(), argv + 1, argv + argc);
    std::vector<char*> arguments;
    arguments.reserve(words.size());
    for (std::string& word : words) {
        arguments.push_back(word.data());
    }
    int count = static_cast<int>(arguments.size());
    benchmark::Initialize(&count, arguments.data());
    try {
        for (const std::string left :
             std::span{arguments}.first(static_cast<std::size_t>(count)).subspan(1)) {
            pelpipe::bench::expect(!left.starts_with("--"), ("unknown flag " + left).c_str());
            pelpipe::bench::add_own_pictures(left);
        }
    } catch (const std::exception& failure) {
        std::fprintf(stderr, "%s\n", failure.what());
        return 2;
    }
    return pelpipe::bench::run_races() ? 0 : 1;
}
