#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/coders/boundary_run.hpp>
#include <pelpipe/coders/detail/runs/pels_before.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The runs of an ordered line, after sections 2.3 to 2.5 of Mounts, Netravali and Walsh. The
/// prediction errors of the pels in good states form one region, and those in bad states the other.
/// The pels are never moved: each region is a mask over the line.
namespace pelpipe::detail {

/// A run of errors within one region.
struct region_run {
    std::uint32_t length = 0;
    bool bad = false;
    bool ones = false;

    friend constexpr bool operator==(region_run, region_run) noexcept = default;
};

/// Appends the runs of both regions of a line in the order that the receiver needs them, which is
/// that of their first pels.
inline void list_region_runs(const classed_line& line, std::vector<region_run>& runs) {
    constexpr std::size_t none = ~std::size_t{0};
    std::array<std::size_t, 2> growing{none, none}; // Each region's latest run.
    for (std::size_t i = 0; i < line.words(); ++i) {
        const word errors = line.errors()[i];
        std::array<word, 2> uncounted{line.members(0)[i], line.members(1)[i]};
        // The pels that differ from the region's latest run. The first of them starts the next.
        const auto run_starts_in = [&](std::size_t region) {
            if (growing[region] == none) {
                return uncounted[region];
            }
            return uncounted[region] & (runs[growing[region]].ones ? ~errors : errors);
        };
        const auto extend = [&](std::size_t region, word pels) {
            if ((uncounted[region] & pels) != 0) {
                runs[growing[region]].length += count_ones(uncounted[region] & pels);
                uncounted[region] &= ~pels;
            }
        };
        std::array<word, 2> starts{run_starts_in(0), run_starts_in(1)};
        while ((starts[0] | starts[1]) != 0) {
            const word start = leftmost_one(starts[0] | starts[1]);
            const std::size_t region = (starts[1] & start) != 0 ? 1 : 0;
            extend(region, pels_before(start));
            growing[region] = runs.size();
            runs.push_back({.bad = region == 1, .ones = (errors & start) != 0});
            starts[region] = run_starts_in(region);
        }
        extend(0, ~word{0});
        extend(1, ~word{0});
    }
}

/// Leaves in `runs`, from `first` on, only what is sent of the line that starts there. The numbered
/// rules are those of section 2.5.
inline void settle_boundary(std::vector<region_run>& runs, std::size_t first, boundary_run rule) {
    // The last run needed ends one region; `other` ends the other region, if the line has that.
    const region_run last = runs.back();
    std::size_t after_other = runs.size() - 1;
    while (after_other > first && runs[after_other - 1].bad == last.bad) {
        --after_other;
    }
    region_run* const other = after_other > first ? &runs[after_other - 1] : nullptr;
    if (rule == boundary_run::bridged && other != nullptr && other->ones == last.ones) {
        other->length += last.length;
        runs.pop_back();
    } else if (rule == boundary_run::dropped) {
        // Rules (i), (ii), (iv b) and (v b) drop no more than this.
        runs.pop_back();
        if (other != nullptr && after_other == runs.size()) {
            runs.pop_back(); // Rule (iii).
        } else if (other != nullptr && last.ones) {
            other->length += last.length; // Rules (iv a) and (v a).
            runs.pop_back();
        }
    }
}

} // namespace pelpipe::detail
