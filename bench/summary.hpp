#pragma once

#include <span>
#include <string>
#include <vector>

namespace pelpipe::bench {

/// How an entrant did beside the fastest peer of its race, or why it failed.
struct standing {
    std::string race;
    std::string name;
    std::string peer{};
    double ratio = 0;
    double target = 0; ///< 0 for none.
    std::string failure{};

    [[nodiscard]] bool missed() const { return failure.empty() && ratio < target; }
};

/// At most 24 lines of 80 columns: the ratios of each race, and then the failures, the worst misses
/// and the remarks. Where the races are too many, those of one family and peer share a line.
std::vector<std::string> summarize(std::span<const standing> standings,
                                   std::span<const std::string> remarks);

} // namespace pelpipe::bench
