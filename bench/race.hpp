#pragma once

#include <cstdint>
#include <functional>
#include <string>

/// Benchmarks come in races: entrants do the same job on the same pictures, and are reported as
/// ratios to the fastest peer of their race. A race's name ends in `/encode` or `/decode`.
namespace pelpipe::bench {

/// One iteration. It covers every picture of its corpus, because looping on one picture trains the
/// branch predictor.
struct workload {
    std::uint64_t pels = 0;
    std::function<void()> run;
    std::uint64_t bytes = 0; ///< What an encoder writes; 0 for other work.
};

/// Called once, and only if the entrant is selected. It throws if a corpus is absent or a result
/// is wrong.
using prepare = std::function<workload()>;

void add_peer(const std::string& race, const std::string& name, prepare make);

/// `target` is the ratio aimed for; 0 for none.
void add_entrant(const std::string& race, const std::string& name, double target, prepare make);

/// A line to be printed at once, and again with the summary.
void add_remark(const std::string& remark);

/// At namespace scope, `const races mine{[] { add_peer(...); ... }};` has `main` call the function.
struct races {
    explicit races(void (*add)());
};

/// Runs what Google Benchmark's flags select, and prints every ratio and then a summary. False if
/// an entrant failed.
bool run_races();

} // namespace pelpipe::bench
