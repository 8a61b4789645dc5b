#include "race.hpp"
#include "summary.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <deque>
#include <exception>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace pelpipe::bench {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

struct entrant {
    std::string race;
    std::string name;
    bool peer = false;
    double target = 0;
    prepare make;
    workload work{};
    std::string failure{};
    /// The least over the repetitions: whatever else the machine does can only add time.
    double seconds = never;

    [[nodiscard]] std::string full_name() const { return race + "/" + name; }
    [[nodiscard]] double pels_a_second() const { return static_cast<double>(work.pels) / seconds; }
};

std::deque<entrant>& entrants() {
    static std::deque<entrant> all;
    return all;
}

std::vector<void (*)()>& adders() {
    static std::vector<void (*)()> all;
    return all;
}

std::vector<std::string>& remarks() {
    static std::vector<std::string> all;
    return all;
}

void time_entrant(benchmark::State& state, entrant* timed) {
    try {
        if (!timed->work.run) {
            timed->work = timed->make();
        }
        for ([[maybe_unused]] auto iteration : state) {
            timed->work.run();
            benchmark::ClobberMemory();
        }
    } catch (const std::exception& failure) {
        timed->failure = failure.what();
        state.SkipWithError(failure.what());
    }
}

void add(entrant added) {
    entrant& kept = entrants().emplace_back(std::move(added));
    benchmark::RegisterBenchmark(kept.full_name().c_str(), time_entrant, &kept);
}

class collector : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            const auto found =
                std::ranges::find(entrants(), run.run_name.function_name, &entrant::full_name);
            if (run.run_type == Run::RT_Iteration && found->failure.empty()) {
                found->seconds = std::min(found->seconds, run.cpu_accumulated_time /
                                                              static_cast<double>(run.iterations));
            }
        }
    }
};

/// None for a peer that ran, and for an entrant that was not selected or has no peer.
std::optional<standing> standing_of(const entrant& judged) {
    standing found{.race = judged.race, .name = judged.name, .failure = judged.failure};
    if (!judged.failure.empty()) {
        return found;
    }
    const entrant* fastest = nullptr;
    for (const entrant& other : entrants()) {
        if (other.peer && other.race == judged.race &&
            other.seconds < (fastest != nullptr ? fastest->seconds : never)) {
            fastest = &other;
        }
    }
    if (judged.peer || judged.seconds == never || fastest == nullptr) {
        return std::nullopt;
    }
    if (judged.work.pels != fastest->work.pels) {
        found.failure = "its pictures are not those of its peer";
    }
    found.peer = fastest->name;
    found.ratio = fastest->seconds / judged.seconds;
    found.target = judged.target;
    return found;
}

void print(const entrant& shown, const std::optional<standing>& place) {
    if (place && !place->failure.empty()) {
        std::printf("%-58s FAILED: %s\n", shown.full_name().c_str(), place->failure.c_str());
        return;
    }
    std::printf("%-58s %10.3f %10.0f", shown.full_name().c_str(), shown.seconds * 1e3,
                shown.pels_a_second() / 1e6);
    std::printf(" %10s", shown.work.bytes != 0 ? std::to_string(shown.work.bytes).c_str() : "");
    if (place) {
        std::printf(" %7.2fx %s", place->ratio, place->peer.c_str());
        if (place->target != 0) {
            std::printf(" (target %.3g: %s)", place->target, place->missed() ? "MISSED" : "met");
        }
    }
    std::printf("\n");
}

} // namespace

void add_peer(const std::string& race, const std::string& name, prepare make) {
    add({.race = race, .name = name, .peer = true, .make = std::move(make)});
}

void add_entrant(const std::string& race, const std::string& name, double target, prepare make) {
    add({.race = race, .name = name, .target = target, .make = std::move(make)});
}

void add_remark(const std::string& remark) {
    std::printf("%s\n", remark.c_str());
    remarks().push_back(remark);
}

races::races(void (*add)()) { adders().push_back(add); }

bool run_races() {
    for (void (*add_all)() : adders()) {
        add_all();
    }
    collector reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    std::printf("%-58s %10s %10s %10s %8s\n", "race/entrant", "CPU ms", "Mpel/s", "bytes", "ratio");
    std::vector<standing> standings;
    for (const entrant& shown : entrants()) {
        const std::optional<standing> place = standing_of(shown);
        if (place || shown.seconds != never) {
            print(shown, place);
        }
        if (place) {
            standings.push_back(*place);
        }
    }
    std::puts("");
    for (const std::string& line : summarize(standings, remarks())) {
        std::puts(line.c_str());
    }
    return std::ranges::all_of(standings,
                               [](const standing& each) { return each.failure.empty(); });
}

} // namespace pelpipe::bench
